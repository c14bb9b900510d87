import { DOT, MINUS, ZERO } from '../../platform/ascii.ts';
import type { Bytes } from '../../platform/platform.ts';
import { numberFromText } from '../../value/number.ts';
import type { NumberValue, Scalar } from '../../value/value.ts';
import { isDigit } from './lexemes.ts';
import { ESCAPED_KEY, ESCAPED_STRING, kindAt, NULL, NUMBER, sizeAt, type Tape, TRUE } from './tokens.ts';

// Decoding through Node costs far more than a short string's bytes do, and keys repeat, so recent ones are kept.
const CACHED_LENGTH = 32;
const CACHE_MASK = 4095;
const recent: string[] = new Array(CACHE_MASK + 1).fill('');

export function decodeText(bytes: Bytes, start: number, end: number): string {
  const length = end - start;
  if (length > CACHED_LENGTH) return bytes.toString('utf8', start, end);
  let hash = length;
  let allBits = 0;
  for (let at = start; at < end; at++) {
    allBits |= bytes[at];
    hash = (Math.imul(hash, 31) + bytes[at]) | 0;
  }
  if (allBits >= 0x80) return bytes.toString('utf8', start, end);
  const slot = hash & CACHE_MASK;
  const cached = recent[slot];
  let same = 0;
  if (cached.length === length) while (same < length && cached.charCodeAt(same) === bytes[start + same]) same++;
  if (same !== length || cached.length !== length) recent[slot] = bytes.toString('latin1', start, end);
  return recent[slot];
}

/** The text of a key or string token. */
export function stringAt(bytes: Bytes, tape: Tape, token: number): string {
  const start = tape[token];
  const end = start + sizeAt(tape, token);
  const kind = kindAt(tape, token);
  if (kind === ESCAPED_KEY || kind === ESCAPED_STRING) return JSON.parse(bytes.toString('utf8', start, end));
  return decodeText(bytes, start + 1, end - 1);
}

/** Up to this length, the digits and the power of ten are exact doubles, and the quotient prints as it was written. */
const SHORT_NUMBER = 15;
const POWERS_OF_TEN = Array.from({ length: SHORT_NUMBER }, (_, power) => Number(`1e${power}`));
/** Below this, JavaScript prints an exponent. */
const SMALLEST_PLAIN = 1e-6;

/** Most numbers are short and plainly spelled. Those need no text, and no check that their spelling survives. */
function decodeNumber(bytes: Bytes, start: number, end: number): NumberValue {
  if (end - start <= SHORT_NUMBER) {
    const negative = bytes[start] === MINUS;
    let digits = 0;
    let places = 0;
    let at = negative ? start + 1 : start;
    for (; at < end && (isDigit(bytes[at]) || bytes[at] === DOT); at++) {
      if (bytes[at] === DOT) places = end - at - 1;
      else digits = digits * 10 + bytes[at] - ZERO;
    }
    if (at === end && places === 0 && !(negative && digits === 0)) return negative ? -digits : digits;
    const value = digits / POWERS_OF_TEN[places];
    if (at === end && bytes[end - 1] !== ZERO && value >= SMALLEST_PLAIN) return negative ? -value : value;
  }
  return numberFromText(decodeText(bytes, start, end));
}

export function scalarAt(bytes: Bytes, tape: Tape, token: number): Scalar {
  const kind = kindAt(tape, token);
  if (kind < NUMBER) return stringAt(bytes, tape, token);
  if (kind === NUMBER) return decodeNumber(bytes, tape[token], tape[token] + sizeAt(tape, token));
  return kind === NULL ? null : kind === TRUE;
}
