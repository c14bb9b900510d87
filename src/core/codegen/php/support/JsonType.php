<?php

declare(strict_types=1);

namespace Support;

/** A type of the schema, with the conversions between its JSON data and its PHP values. */
abstract class JsonType
{
    /** @var array<class-string, JsonRule> */
    private static array $rules = [];

    /**
     * Checks what json_decode() returned, and builds the value that it stands for.
     *
     * @param ?bool $associative Whether objects were decoded as arrays. By default the data shows it; a bare [] cannot.
     * @throws InvalidValue
     */
    public static function import(mixed $data, ?bool $associative = null): mixed
    {
        return static::read($data, '', new JsonReader($associative ?? JsonData::isAssociative($data) ?? false));
    }

    /**
     * Checks a value, and returns it as json_decode() would: as scalars, lists and stdClass objects.
     *
     * @throws InvalidValue
     */
    public static function export(mixed $value): mixed
    {
        $data = JsonData::plain($value);
        static::import($data, false);

        return $data;
    }

    /** @internal */
    public static function read(mixed $data, string $pointer, JsonReader $reader): mixed
    {
        return $reader->read(self::$rules[static::class] ??= static::rule(), $data, $pointer);
    }

    abstract protected static function rule(): JsonRule;
}
