<?php

declare(strict_types=1);

namespace Support;

/**
 * Matches the patterns of a schema as ECMAScript does, where PCRE would read them in another way.
 *
 * @internal
 */
final class JsonPattern
{
    /** What each shorthand stands for inside a class. Under PCRE they would cover every script. */
    private const SETS = [
        '\d' => '0-9',
        '\D' => '\x00-\x2f\x3a-\x{10ffff}',
        '\w' => '0-9A-Z_a-z',
        '\W' => '\x00-\x2f\x3a-\x40\x5b-\x5e\x60\x7b-\x{10ffff}',
        '\s' => '\t-\r \xa0\x{1680}\x{2000}-\x{200a}\x{2028}\x{2029}\x{202f}\x{205f}\x{3000}\x{feff}',
        '\S' => '\x00-\x08\x0e-\x1f!-\x9f\xa1-\x{167f}\x{1681}-\x{1fff}\x{200b}-\x{2027}\x{202a}-\x{202e}'
            . '\x{2030}-\x{205e}\x{2060}-\x{2fff}\x{3001}-\x{fefe}\x{ff00}-\x{10ffff}',
    ];

    private const TOKENS = [
        '.' => '[^\n\r\x{2028}\x{2029}]',
        '$' => '\z',
        '\b' => '(?(?<=[0-9A-Z_a-z])(?![0-9A-Z_a-z])|(?=[0-9A-Z_a-z]))',
        '\B' => '(?(?<=[0-9A-Z_a-z])(?=[0-9A-Z_a-z])|(?![0-9A-Z_a-z]))',
    ];

    /** @var array<string> */
    private static array $translations = [];

    public static function matches(string $pattern, string $text, string $pointer = ''): bool
    {
        $regex = self::$translations[$pattern] ??= self::translate($pattern);
        $found = preg_match("/{$regex}/u", $text);
        if (preg_last_error() === PREG_JIT_STACKLIMIT_ERROR) {
            $found = preg_match("/(*NO_JIT){$regex}/u", $text);
        }
        if ($found === false) {
            throw new InvalidValue($pointer, "the pattern {$pattern} could not be tried: " . preg_last_error_msg());
        }

        return $found === 1;
    }

    private static function translate(string $pattern): string
    {
        $isInClass = false;
        $translateToken = function (array $match) use (&$isInClass): string {
            [$token] = $match;
            $isInClass = $token === '[' || ($isInClass && $token !== ']');

            return match (true) {
                $token === '/' => '\/',
                $isInClass => self::SETS[$token] ?? $token,
                isset(self::SETS[$token]) => '[' . self::SETS[$token] . ']',
                default => self::TOKENS[$token] ?? $token,
            };
        };

        return preg_replace_callback('~\\\\.|[][./$]~', $translateToken, $pattern);
    }
}
