<?php

declare(strict_types=1);

namespace Support;

/** Data that does not fit the schema. */
final class InvalidValue extends \UnexpectedValueException
{
    /**
     * @param string $pointer The JSON pointer of the value at fault; empty for the whole document.
     * @param list<string> $expected The types or values that belong there, if the value is none of them.
     */
    public function __construct(
        public readonly string $pointer,
        public readonly string $reason,
        public readonly array $expected = [],
    ) {
        parent::__construct("#{$pointer}: {$reason}");
    }

    /** @param list<string> $expected */
    public static function mismatch(string $pointer, array $expected, mixed $found): self
    {
        $shown = count($expected) > 12 ? [...array_slice($expected, 0, 10), count($expected) - 10 . ' more'] : $expected;
        $last = array_pop($shown);
        $wanted = $shown === [] ? $last : implode(', ', $shown) . " or {$last}";

        return new self($pointer, "expected {$wanted}, found " . JsonData::describe($found), $expected);
    }

    /**
     * Of the failures of a union's variants, the one that got furthest into the data.
     *
     * @param non-empty-list<self> $failures
     */
    public static function mostTelling(array $failures, string $pointer, mixed $found): self
    {
        $specific = array_filter($failures, fn (self $failure) => !$failure->isMismatchAt($pointer));
        if ($specific === []) {
            $expected = array_unique(array_merge(...array_column($failures, 'expected')));

            return self::mismatch($pointer, array_values($expected), $found);
        }
        usort($specific, fn (self $a, self $b) => substr_count($b->pointer, '/') <=> substr_count($a->pointer, '/'));

        return $specific[0];
    }

    public function isMismatchAt(string $pointer): bool
    {
        return $this->pointer === $pointer && $this->expected !== [];
    }
}
