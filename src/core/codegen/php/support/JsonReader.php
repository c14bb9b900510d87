<?php

declare(strict_types=1);

namespace Support;

/**
 * The state of one import.
 *
 * @internal
 */
final class JsonReader
{
    /**
     * What each class made of each place. Unions and conditions read a place more than once, which without this
     * would take exponential time on nested data.
     *
     * @var array<string, array<string, mixed>>
     */
    private array $results = [];

    public function __construct(public readonly bool $associative)
    {
    }

    /** @param JsonRule|class-string $rule */
    public function read(JsonRule|string $rule, mixed $data, string $pointer): mixed
    {
        if ($rule instanceof JsonRule) {
            return ($rule->read)($data, $pointer, $this);
        }
        if (is_scalar($data)) {
            return $this->readClass($rule, $data, $pointer);
        }
        try {
            $result = $this->results[$rule][$pointer] ??= $this->readClass($rule, $data, $pointer);
        } catch (InvalidValue $failure) {
            $result = $this->results[$rule][$pointer] = $failure;
        }

        return $result instanceof InvalidValue ? throw $result : $result;
    }

    /** @param JsonRule|class-string $rule */
    public function accepts(JsonRule|string $rule, mixed $data, string $pointer): bool
    {
        try {
            $this->read($rule, $data, $pointer);

            return true;
        } catch (InvalidValue) {
            return false;
        }
    }

    /**
     * Reads with the variant that accepts the data and, if several do, has a property for most of its keys.
     *
     * @param array<JsonRule|class-string> $variants
     */
    public function choose(array $variants, mixed $data, string $pointer): mixed
    {
        $values = $failures = [];
        foreach ($variants as $variant) {
            try {
                $values[] = $this->read($variant, $data, $pointer);
            } catch (InvalidValue $failure) {
                $failures[] = $failure;
            }
            if ($values !== [] && is_scalar($data)) {
                break;
            }
        }
        if (count($values) < 2) {
            return $values === [] ? throw InvalidValue::mostTelling($failures, $pointer, $data) : $values[0];
        }
        $isList = JsonData::isList($data);
        $scores = array_map(fn (mixed $value) => [is_array($value) === $isList, JsonObject::fitOf($value)], $values);

        return $values[array_search(max($scores), $scores, true)];
    }

    /** @param class-string $class */
    private function readClass(string $class, mixed $data, string $pointer): mixed
    {
        if (is_subclass_of($class, JsonType::class)) {
            return $class::read($data, $pointer, $this);
        }
        // A class from another namespace has its own copy of the support classes, the exception among them.
        try {
            return $class::import($data, $this->associative);
        } catch (\UnexpectedValueException $failure) {
            throw new InvalidValue($pointer . $failure->pointer, $failure->reason, $failure->expected);
        }
    }
}
