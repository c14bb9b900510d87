<?php

declare(strict_types=1);

namespace Support;

/**
 * A JSON object with free keys. Unlike an array it stays an object when it is empty or its keys are numbers.
 *
 * @template Value
 * @implements \ArrayAccess<string, Value>
 * @implements \IteratorAggregate<string, Value>
 */
class JsonMap extends JsonObject implements \ArrayAccess, \Countable, \IteratorAggregate
{
    /** @param array<Value> $members */
    public function __construct(array $members = [])
    {
        parent::__construct();
        $extra = &$this->extra();
        $extra = $members;
    }

    /** @return array<Value> */
    public function toArray(): array
    {
        return $this->extra();
    }

    public function count(): int
    {
        return count($this->extra());
    }

    /** @return \Generator<string, Value> */
    public function getIterator(): \Generator
    {
        foreach ($this->toArray() as $key => $value) {
            yield (string) $key => $value;
        }
    }

    public function offsetExists(mixed $offset): bool
    {
        return isset($this->extra()[$offset]);
    }

    /** @return ?Value */
    public function offsetGet(mixed $offset): mixed
    {
        return $this->extra()[$offset] ?? null;
    }

    public function offsetSet(mixed $offset, mixed $value): void
    {
        $this->extra()[$offset ?? throw new \LogicException('a member of a JSON object needs a key')] = $value;
    }

    public function offsetUnset(mixed $offset): void
    {
        unset($this->extra()[$offset]);
    }

    protected static function rule(): JsonRule
    {
        return JsonRule::object();
    }
}
