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
        $surplus = count($expected) - 10;
        $shown = $surplus > 2 ? [...array_slice($expected, 0, 10), "{$surplus} more"] : $expected;
        $last = array_pop($shown);
        $wanted = $shown === [] ? $last : implode(', ', $shown) . " or {$last}";

        return new self($pointer, "expected {$wanted}, found " . JsonData::describe($found), $expected);
    }

    /**
     * Of the failures of a union's variants, the one that got furthest into the data without a wrong tag.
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
        usort($specific, fn (self $a, self $b) => $b->progressFrom($pointer) <=> $a->progressFrom($pointer));

        return $specific[0];
    }

    public function isMismatchAt(string $pointer): bool
    {
        return $this->pointer === $pointer && $this->expected !== [];
    }

    private function progressFrom(string $pointer): int
    {
        $depth = substr_count($this->pointer, '/') - substr_count($pointer, '/');
        $isWrongTag = $depth === 1 && count($this->expected) === 1 && str_starts_with($this->expected[0], '"');

        return $isWrongTag ? -1 : $depth;
    }
}
