<?php

declare(strict_types=1);

namespace Support;

/**
 * The rules of JsonRule for arrays and objects.
 *
 * @internal
 */
trait JsonContainerRules
{
    /**
     * @param self|class-string|bool $items For the items after the prefix: true allows anything, and false nothing.
     * @param list<self|class-string> $prefixItems
     */
    public static function list(
        self|string|bool $items = true,
        array $prefixItems = [],
        int $minItems = 0,
        ?int $maxItems = null,
        bool $uniqueItems = false,
    ): self {
        $maxItems = $items === false ? min(count($prefixItems), $maxItems ?? PHP_INT_MAX) : $maxItems;

        return new self(function (mixed $data, string $pointer, JsonReader $reader) use (
            $items,
            $prefixItems,
            $minItems,
            $maxItems,
            $uniqueItems,
        ): array {
            if (!JsonData::isList($data)) {
                throw InvalidValue::mismatch($pointer, ['an array'], $data);
            }
            self::checkCount(count($data), 'item', $minItems, $maxItems, $pointer);
            $values = [];
            foreach ($data as $index => $item) {
                $rule = $prefixItems[$index] ?? $items;
                $values[] = $rule === true ? $item : $reader->read($rule, $item, "{$pointer}/{$index}");
            }
            if ($uniqueItems) {
                self::checkUnique($data, $pointer);
            }

            return $values;
        });
    }

    /** Asks nothing of data that is not an array. */
    public static function contains(self|string $rule, int $minContains = 1, ?int $maxContains = null): self
    {
        return new self(function (mixed $data, string $pointer, JsonReader $reader) use (
            $rule,
            $minContains,
            $maxContains,
        ): mixed {
            if (JsonData::isList($data)) {
                $fits = fn (mixed $item, int $index) => $reader->accepts($rule, $item, "{$pointer}/{$index}");
                $count = count(array_filter($data, $fits, ARRAY_FILTER_USE_BOTH));
                self::checkCount($count, 'matching item', $minContains, $maxContains, $pointer);
            }

            return $data;
        });
    }

    /** An object about which the schema says nothing more. It stays a stdClass. */
    public static function anyObject(): self
    {
        return new self(
            fn (mixed $data, string $pointer, JsonReader $reader) => (object) self::membersOf($data, $pointer, $reader),
        );
    }

    /**
     * Reads an object into a JsonMap, from which a generated class fills its properties.
     *
     * @param array<self|class-string> $properties
     * @param list<string> $required
     * @param array<self|class-string> $patternProperties
     * @param self|class-string|bool $additionalProperties True allows anything, and false nothing.
     * @param array<self|class-string> $variantProperties Known to some variants only, so used only where they fit.
     */
    public static function object(
        array $properties = [],
        array $required = [],
        array $patternProperties = [],
        self|string|bool $additionalProperties = true,
        int $minProperties = 0,
        ?int $maxProperties = null,
        array $variantProperties = [],
    ): self {
        return new self(function (mixed $data, string $pointer, JsonReader $reader) use (
            $properties,
            $required,
            $patternProperties,
            $additionalProperties,
            $minProperties,
            $maxProperties,
            $variantProperties,
        ): JsonMap {
            $members = self::membersOf($data, $pointer, $reader, $properties);
            self::checkRequired($members, $required, $pointer);
            self::checkCount(count($members), 'member', $minProperties, $maxProperties, $pointer);
            $values = [];
            foreach ($members as $key => $member) {
                $place = JsonData::pointer($pointer, $key);
                $rules = isset($properties[$key])
                    ? [$properties[$key]]
                    : self::rulesForExtra((string) $key, $place, $patternProperties, $additionalProperties);
                if (isset($variantProperties[$key]) && $reader->accepts($variantProperties[$key], $member, $place)) {
                    $rules = [$variantProperties[$key], ...$rules];
                }
                $values[$key] = $member;
                // All of them apply, and the first builds the value.
                foreach (array_reverse($rules) as $rule) {
                    $values[$key] = $reader->read($rule, $member, $place);
                }
            }

            return new JsonMap($values);
        });
    }

    /** Asks nothing of data that is not an object. */
    public static function propertyNames(self|string $rule): self
    {
        return new self(function (mixed $data, string $pointer, JsonReader $reader) use ($rule): mixed {
            foreach (JsonData::isObject($data) ? (array) $data : [] as $key => $_) {
                try {
                    $reader->read($rule, (string) $key, JsonData::pointer($pointer, $key));
                } catch (InvalidValue $failure) {
                    throw new InvalidValue($failure->pointer, "in the key: {$failure->reason}");
                }
            }

            return $data;
        });
    }

    /** Applies the rule to an object that has the key. */
    public static function ifPresent(string $key, self|string $rule): self
    {
        return new self(function (mixed $data, string $pointer, JsonReader $reader) use ($key, $rule): mixed {
            $isPresent = JsonData::isObject($data) && array_key_exists($key, (array) $data);

            return $isPresent ? $reader->read($rule, $data, $pointer) : $data;
        });
    }

    /**
     * With associative arrays, {} and {"0": 1} arrive as lists. One counts as an object if that is plausible.
     *
     * @param array<mixed> $properties
     * @return array<mixed>
     */
    private static function membersOf(mixed $data, string $pointer, JsonReader $reader, array $properties = []): array
    {
        $mayBeObject = is_array($data) && ($data === [] || $properties === [] || isset($properties[0]));
        if (JsonData::isObject($data) || ($reader->associative && $mayBeObject)) {
            return (array) $data;
        }

        throw InvalidValue::mismatch($pointer, ['an object'], $data);
    }

    /**
     * @param array<self|class-string> $patterns
     * @return list<self|class-string>
     */
    private static function rulesForExtra(string $key, string $place, array $patterns, self|string|bool $others): array
    {
        $rules = [];
        foreach ($patterns as $pattern => $rule) {
            if (JsonPattern::matches((string) $pattern, $key, $place)) {
                $rules[] = $rule;
            }
        }
        if ($rules !== [] || $others === true) {
            return $rules;
        }

        return [$others ?: throw new InvalidValue($place, 'unknown property ' . JsonData::describe($key))];
    }

    /**
     * @param array<mixed> $members
     * @param list<string> $required
     */
    private static function checkRequired(array $members, array $required, string $pointer): void
    {
        foreach ($required as $key) {
            if (!array_key_exists($key, $members)) {
                throw new InvalidValue($pointer, 'missing the required property ' . JsonData::describe($key));
            }
        }
    }

    /** @param list<mixed> $items */
    private static function checkUnique(array $items, string $pointer): void
    {
        $seen = [];
        foreach ($items as $index => $item) {
            $first = $seen[JsonData::fingerprint($item)] ??= $index;
            if ($first !== $index) {
                throw new InvalidValue("{$pointer}/{$index}", "expected unique items, found item {$first} again");
            }
        }
    }
}
