<?php

declare(strict_types=1);

namespace Support;

/**
 * What a schema asks of one value. A rule checks decoded JSON, and returns the PHP value for it.
 *
 * Wherever a rule is taken, the name of a generated class will do. Arguments are named after the schema's keywords.
 */
final class JsonRule
{
    use JsonContainerRules;
    use JsonScalarRules;

    /** @param \Closure(mixed $data, string $pointer, JsonReader $reader): mixed $read */
    private function __construct(public readonly \Closure $read)
    {
    }

    public static function any(): self
    {
        return new self(fn (mixed $data) => $data);
    }

    public static function never(): self
    {
        return new self(
            fn (mixed $data, string $pointer) => throw new InvalidValue($pointer, 'nothing is allowed here'),
        );
    }

    /** @param class-string $class */
    public static function of(string $class): self
    {
        return new self(
            fn (mixed $data, string $pointer, JsonReader $reader) => $reader->read($class, $data, $pointer),
        );
    }

    public static function nullable(self|string $rule): self
    {
        return new self(
            fn (mixed $data, string $pointer, JsonReader $reader) => $data === null
                ? null
                : $reader->read($rule, $data, $pointer),
        );
    }

    public static function allOf(self|string ...$rules): self
    {
        return self::any()->where(...$rules);
    }

    public static function anyOf(self|string ...$variants): self
    {
        return new self(
            fn (mixed $data, string $pointer, JsonReader $reader) => $reader->choose($variants, $data, $pointer),
        );
    }

    public static function oneOf(self|string ...$variants): self
    {
        return new self(function (mixed $data, string $pointer, JsonReader $reader) use ($variants): mixed {
            $count = count(array_filter($variants, fn (self|string $rule) => $reader->accepts($rule, $data, $pointer)));
            // With associative arrays, a list may have been an object, and so fit both.
            if ($count > 1 && !($reader->associative && JsonData::isList($data))) {
                throw new InvalidValue($pointer, "expected exactly one alternative to fit, found that {$count} do");
            }

            return $reader->choose($variants, $data, $pointer);
        });
    }

    /**
     * A union of objects, in which the member under `$key` names the variant.
     *
     * @param array<self|class-string> $variants
     */
    public static function tagged(string $key, array $variants): self
    {
        return new self(function (mixed $data, string $pointer, JsonReader $reader) use ($key, $variants): mixed {
            $tag = JsonData::isObject($data) ? ((array) $data)[$key] ?? null : null;
            if (is_string($tag) && isset($variants[$tag])) {
                return $reader->read($variants[$tag], $data, $pointer);
            }
            try {
                return $reader->choose($variants, $data, $pointer);
            } catch (InvalidValue $failure) {
                $tags = array_map(fn (int|string $known) => JsonData::describe((string) $known), array_keys($variants));

                throw $tag === null ? $failure : InvalidValue::mismatch(JsonData::pointer($pointer, $key), $tags, $tag);
            }
        });
    }

    public static function not(self|string $rule): self
    {
        return new self(
            fn (mixed $data, string $pointer, JsonReader $reader) => $reader->accepts($rule, $data, $pointer)
                ? throw new InvalidValue($pointer, 'the schema rules this value out with "not"')
                : $data,
        );
    }

    public static function if(self|string $test, self|string|null $then = null, self|string|null $else = null): self
    {
        return new self(function (mixed $data, string $pointer, JsonReader $reader) use ($test, $then, $else): mixed {
            $rule = $reader->accepts($test, $data, $pointer) ? $then : $else;

            return $rule === null ? $data : $reader->read($rule, $data, $pointer);
        });
    }

    /** Adds rules that the data has to meet as well. They have no say in the value that is built. */
    public function where(self|string ...$conditions): self
    {
        return new self(function (mixed $data, string $pointer, JsonReader $reader) use ($conditions): mixed {
            $value = $reader->read($this, $data, $pointer);
            foreach ($conditions as $condition) {
                $reader->read($condition, $data, $pointer);
            }

            return $value;
        });
    }

    /** For a schema that has no "type": data of another type passes as it is. */
    public function orOtherType(): self
    {
        return new self(function (mixed $data, string $pointer, JsonReader $reader): mixed {
            try {
                return $reader->read($this, $data, $pointer);
            } catch (InvalidValue $failure) {
                return $failure->isMismatchAt($pointer) ? $data : throw $failure;
            }
        });
    }

    private static function checkCount(int $count, string $unit, int $least, ?int $most, string $pointer): void
    {
        if ($count < $least || $count > ($most ?? $count)) {
            [$side, $bound] = $count < $least ? ['least', $least] : ['most', $most];
            $units = $bound === 1 ? $unit : "{$unit}s";

            throw new InvalidValue($pointer, "expected at {$side} {$bound} {$units}, found {$count}");
        }
    }
}
