<?php

declare(strict_types=1);

namespace Support;

/**
 * Operations on what json_decode() returns.
 *
 * @internal
 */
final class JsonData
{
    public static function isList(mixed $data): bool
    {
        return is_array($data) && array_is_list($data);
    }

    public static function isObject(mixed $data): bool
    {
        return $data instanceof \stdClass || (is_array($data) && !array_is_list($data));
    }

    /** Whether its objects are arrays, as with json_decode($json, true). Null when it shows no object. */
    public static function isAssociative(mixed $data): ?bool
    {
        if (!self::isList($data)) {
            return self::isObject($data) ? is_array($data) : null;
        }
        foreach ($data as $item) {
            if (($answer = self::isAssociative($item)) !== null) {
                return $answer;
            }
        }

        return null;
    }

    /** A deep copy made of scalars, lists and stdClass objects. */
    public static function plain(mixed $value): mixed
    {
        return match (true) {
            $value instanceof \JsonSerializable => self::plain($value->jsonSerialize()),
            self::isList($value) => array_map(self::plain(...), $value),
            self::isObject($value) => self::object(array_map(self::plain(...), (array) $value)),
            default => $value,
        };
    }

    /**
     * What json_encode() writes as an object with these members, even if there are none or their keys count from 0.
     *
     * @param array<mixed> $members
     * @return \stdClass|array<mixed>
     */
    public static function object(array $members): \stdClass|array
    {
        foreach ($members as $key => $_) {
            // PHP takes a property whose name starts with a zero byte for a private one, and hides it.
            if (str_starts_with((string) $key, "\0")) {
                return $members;
            }
        }

        return (object) $members;
    }

    /** The same for two values exactly when they are equal as JSON: 1 equals 1.0, and the order of keys is free. */
    public static function fingerprint(mixed $data): string
    {
        if (is_float($data)) {
            return self::fitsInt($data) ? serialize((int) $data) : 'd' . pack('d', $data);
        }
        if (!is_array($data) && !$data instanceof \stdClass) {
            return is_object($data) ? $data::class : serialize($data);
        }
        $members = array_map(self::fingerprint(...), (array) $data);
        ksort($members, SORT_STRING);

        return (self::isList($data) ? 'list' : 'object') . serialize($members);
    }

    public static function fitsInt(float $number): bool
    {
        return floor($number) === $number && abs($number) < (float) PHP_INT_MAX;
    }

    public static function pointer(string $parent, int|string $key): string
    {
        return $parent . '/' . strtr((string) $key, ['~' => '~0', '/' => '~1']);
    }

    /** A short form for messages. */
    public static function describe(mixed $data): string
    {
        if (is_array($data) || $data instanceof \stdClass) {
            return self::isList($data) ? 'an array' : 'an object';
        }
        $flags = JSON_UNESCAPED_SLASHES | JSON_UNESCAPED_UNICODE | JSON_INVALID_UTF8_SUBSTITUTE;
        $text = is_scalar($data) ? json_encode($data, $flags) : false;

        return $text === false ? get_debug_type($data) : preg_replace('/^(.{60}).{4,}/su', '$1...', $text);
    }
}
