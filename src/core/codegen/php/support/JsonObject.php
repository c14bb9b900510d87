<?php

declare(strict_types=1);

namespace Support;

/**
 * A JSON object whose known members are properties. Any member can also be reached by its key: $object->{'x-id'}.
 *
 * An absent member reads as null. Where null is a value, assigning null writes it and unset() removes the member.
 *
 * @method static static import(mixed $data, ?bool $associative = null)
 */
abstract class JsonObject extends JsonType implements \JsonSerializable
{
    /** The name of the property for each key. */
    protected const JSON_KEYS = [];

    /** The properties in which null is a value. In the others it means that the member is absent. */
    protected const JSON_NULLABLE = [];

    /**
     * The members that no property holds. The underscore keeps it apart from every generated name.
     *
     * @var array<mixed>
     */
    private array $_extra = [];

    /** @var list<int|string> The keys as they were imported. */
    private array $_order = [];

    public function __construct()
    {
        $this->markAbsent();
    }

    public static function create(): static
    {
        return new static();
    }

    /** @internal */
    public static function read(mixed $data, string $pointer, JsonReader $reader): mixed
    {
        $members = parent::read($data, $pointer, $reader);
        if (!$members instanceof JsonMap) {
            return $members;
        }
        $object = new static();
        $object->_order = array_keys($members->_extra);
        foreach ($members->_extra as $key => $value) {
            if (!$object->assign(static::JSON_KEYS[$key] ?? null, $value)) {
                $object->_extra[$key] = $value;
            }
        }

        return $object;
    }

    /**
     * How many imported members, at any depth, have found a property.
     *
     * @internal
     */
    public static function fitOf(mixed $value): int
    {
        if ($value instanceof self) {
            return count($value->_order) - count($value->_extra) + self::fitOf($value->members());
        }
        if (is_array($value)) {
            return array_sum(array_map(self::fitOf(...), $value));
        }

        return $value instanceof \JsonSerializable ? $value::fitOf($value) : 0;
    }

    /** @return \stdClass|array<mixed> */
    public function jsonSerialize(): \stdClass|array
    {
        return JsonData::object($this->members());
    }

    public function __get(string $name): mixed
    {
        $property = self::propertyFor($name);

        return $property === null ? $this->_extra[$name] ?? null : get_object_vars($this)[$property] ?? null;
    }

    public function __set(string $name, mixed $value): void
    {
        $property = self::propertyFor($name);
        if ($property === null) {
            $this->_extra[$name] = $value;
        } else {
            $this->{$property} = $value;
        }
    }

    public function __isset(string $name): bool
    {
        return $this->__get($name) !== null;
    }

    public function __unset(string $name): void
    {
        $property = self::propertyFor($name);
        if ($property === null) {
            unset($this->_extra[$name]);
        } else {
            unset($this->{$property});
        }
    }

    public function __wakeup(): void
    {
        $this->markAbsent();
    }

    /** @return array<mixed> The members that are present, by key, in the order in which they were imported. */
    protected function members(): array
    {
        $values = get_object_vars($this);
        $members = [];
        foreach (static::JSON_KEYS as $key => $property) {
            if (isset($values[$property]) || (array_key_exists($property, $values) && self::isNullable($property))) {
                $members[$key] = $values[$property];
            }
        }
        $members += $this->_extra;

        return array_replace(array_intersect_key(array_flip($this->_order), $members), $members);
    }

    /** @return array<mixed> The members that no property holds, for a subclass to read or change. */
    protected function &extra(): array
    {
        return $this->_extra;
    }

    /** @return array<mixed> The extra members whose keys match none of the patterns. */
    protected function extraExcept(string ...$patterns): array
    {
        return array_diff_key($this->_extra, ...array_map($this->extraMatching(...), $patterns));
    }

    /** @return array<mixed> */
    protected function extraMatching(string $pattern): array
    {
        $matches = fn (int|string $key) => JsonPattern::matches($pattern, (string) $key);

        return array_filter($this->_extra, $matches, ARRAY_FILTER_USE_KEY);
    }

    protected function setExtra(string $key, mixed $value, ?string $pattern = null): static
    {
        if (isset(static::JSON_KEYS[$key])) {
            throw new InvalidValue(JsonData::pointer('', $key), 'this key has a property of its own');
        }
        if ($pattern !== null && !JsonPattern::matches($pattern, $key)) {
            throw new InvalidValue(JsonData::pointer('', $key), "expected a key that matches {$pattern}");
        }
        $this->_extra[$key] = $value;

        return $this;
    }

    /** @param JsonRule|class-string $rule */
    protected function readAs(JsonRule|string $rule): mixed
    {
        return (new JsonReader(associative: false))->read($rule, JsonData::plain($this), '');
    }

    /** A property that only some variants of the object have may meet a value of another type, which stays extra. */
    private function assign(?string $property, mixed $value): bool
    {
        if ($property === null || ($value === null && !self::isNullable($property))) {
            return false;
        }
        try {
            $this->{$property} = $value;

            return true;
        } catch (\TypeError) {
            return false;
        }
    }

    /** Reading a property that has no value is an error, unless it was unset: then PHP asks __get(). */
    private function markAbsent(): void
    {
        foreach (static::JSON_NULLABLE as $property) {
            if (!(new \ReflectionProperty(static::class, $property))->isInitialized($this)) {
                unset($this->{$property});
            }
        }
    }

    private static function isNullable(string $property): bool
    {
        return in_array($property, static::JSON_NULLABLE, true);
    }

    private static function propertyFor(string $name): ?string
    {
        return in_array($name, static::JSON_KEYS, true) ? $name : static::JSON_KEYS[$name] ?? null;
    }
}
