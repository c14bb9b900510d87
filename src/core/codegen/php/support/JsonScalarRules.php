<?php

declare(strict_types=1);

namespace Support;

/**
 * The rules of JsonRule for strings, numbers and listed values.
 *
 * @internal
 */
trait JsonScalarRules
{
    public static function null(): self
    {
        return self::enum([null]);
    }

    public static function boolean(): self
    {
        return new self(
            fn (mixed $data, string $pointer) => is_bool($data)
                ? $data
                : throw InvalidValue::mismatch($pointer, ['a boolean'], $data),
        );
    }

    /** @param non-empty-list<mixed> $values */
    public static function enum(array $values): self
    {
        $known = array_combine(array_map(JsonData::fingerprint(...), $values), $values);

        return new self(function (mixed $data, string $pointer, JsonReader $reader) use ($known, $values): mixed {
            $candidates = $reader->associative && $data === [] ? [$data, new \stdClass()] : [$data];
            foreach (array_map(JsonData::fingerprint(...), $candidates) as $fingerprint) {
                if (array_key_exists($fingerprint, $known)) {
                    return JsonData::plain($known[$fingerprint]);
                }
            }
            $show = fn (mixed $value) => is_scalar($value) ? JsonData::describe($value) : (string) json_encode($value);

            throw InvalidValue::mismatch($pointer, array_map($show, $values), $data);
        });
    }

    /** @param string|list<string> $pattern */
    public static function string(int $minLength = 0, ?int $maxLength = null, string|array $pattern = []): self
    {
        return new self(function (mixed $data, string $pointer) use ($minLength, $maxLength, $pattern): string {
            if (!is_string($data)) {
                throw InvalidValue::mismatch($pointer, ['a string'], $data);
            }
            if (preg_match('//u', $data) !== 1) {
                throw new InvalidValue($pointer, 'the string is not UTF-8');
            }
            if ($minLength > 0 || $maxLength !== null) {
                // Every character has exactly one byte that does not continue another.
                $length = strlen($data) - preg_match_all('/[\x80-\xbf]/', $data);
                self::checkCount($length, 'character', $minLength, $maxLength, $pointer);
            }
            foreach ((array) $pattern as $each) {
                if (!JsonPattern::matches($each, $data, $pointer)) {
                    throw new InvalidValue($pointer, "expected a match of {$each}, found " . JsonData::describe($data));
                }
            }

            return $data;
        });
    }

    /**
     * Takes the arguments of number(). As in JSON Schema, 1.0 is an integer.
     *
     * @param int|float|list<int|float> ...$bounds
     */
    public static function integer(int|float|array ...$bounds): self
    {
        $number = self::number(...$bounds);

        return new self(function (mixed $data, string $pointer, JsonReader $reader) use ($number): int {
            if (!is_int($data) && (!is_float($data) || floor($data) !== $data)) {
                throw InvalidValue::mismatch($pointer, ['an integer'], $data);
            }
            $reader->read($number, $data, $pointer);
            if (is_float($data) && !JsonData::fitsInt($data)) {
                throw new InvalidValue($pointer, 'the integer is too large for PHP to hold exactly');
            }

            return (int) $data;
        });
    }

    /** @param int|float|list<int|float> $multipleOf */
    public static function number(
        int|float|null $minimum = null,
        int|float|null $exclusiveMinimum = null,
        int|float|null $maximum = null,
        int|float|null $exclusiveMaximum = null,
        int|float|array $multipleOf = [],
    ): self {
        $unmetBy = fn (int|float $number): ?string => match (true) {
            $minimum !== null && $number < $minimum => "at least {$minimum}",
            $exclusiveMinimum !== null && $number <= $exclusiveMinimum => "more than {$exclusiveMinimum}",
            $maximum !== null && $number > $maximum => "at most {$maximum}",
            $exclusiveMaximum !== null && $number >= $exclusiveMaximum => "less than {$exclusiveMaximum}",
            default => self::unmetDivisor($number, (array) $multipleOf),
        };

        return new self(function (mixed $data, string $pointer) use ($unmetBy): int|float {
            if (!is_int($data) && !is_float($data)) {
                throw InvalidValue::mismatch($pointer, ['a number'], $data);
            }
            if (!is_finite($data)) {
                throw new InvalidValue($pointer, 'the number is too large for PHP to hold');
            }
            if (($unmet = $unmetBy($data)) !== null) {
                throw new InvalidValue($pointer, "expected {$unmet}, found " . JsonData::describe($data));
            }

            return $data;
        });
    }

    /** @param list<int|float> $divisors */
    private static function unmetDivisor(int|float $number, array $divisors): ?string
    {
        foreach ($divisors as $divisor) {
            $quotient = fdiv($number, $divisor);
            // Both are the floats nearest to two decimals, so 4.35 / 0.01 misses 435 by a rounding error.
            $divides = is_int($number) && is_int($divisor)
                ? $number % $divisor === 0
                : abs($quotient - round($quotient)) <= 2 * PHP_FLOAT_EPSILON * abs($quotient);
            if (!$divides) {
                return "a multiple of {$divisor}";
            }
        }

        return null;
    }
}
