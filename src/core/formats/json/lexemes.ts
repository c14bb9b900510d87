import {
  BACKSLASH,
  DOT,
  LETTER_E,
  LETTER_U,
  LINE_FEED,
  MINUS,
  NINE,
  PLUS,
  QUOTE,
  RETURN,
  SLASH,
  SPACE,
  STAR,
  ZERO,
} from '../../platform/ascii.ts';
import { Bytes } from '../../platform/platform.ts';

// Each function here finds where one piece of JSON text ends, or returns one of these.
/** The bytes ran out first. */
export const INCOMPLETE = -1;
export const MALFORMED = -2;

const SIMPLE_ESCAPES = Bytes.from('"\\/bfnrt');

/** The offset of the first quote, backslash or control character, or `end`. */
export function plainRunEnd(bytes: Bytes, view: DataView, start: number, end: number): number {
  let at = start;
  // Four bytes at a time: the subtractions set the top bit of each byte that is zero, or below a space.
  for (; at + 4 <= end; at += 4) {
    const word = view.getInt32(at, true);
    const quotes = word ^ 0x22222222;
    const backslashes = word ^ 0x5c5c5c5c;
    const found = ((quotes - 0x01010101) | (backslashes - 0x01010101) | (word - 0x20202020)) & ~word & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found & ~(found - 1))) >> 3);
  }
  while (at < end && bytes[at] >= SPACE && bytes[at] !== QUOTE && bytes[at] !== BACKSLASH) at++;
  return at;
}

/** `start` is at a backslash. */
export function escapeEnd(bytes: Bytes, start: number, end: number): number {
  if (start + 1 >= end) return INCOMPLETE;
  if (bytes[start + 1] !== LETTER_U) return SIMPLE_ESCAPES.includes(bytes[start + 1]) ? start + 2 : MALFORMED;
  for (let at = start + 2; at < start + 6; at++) {
    if (at >= end) return INCOMPLETE;
    const letter = bytes[at] | 0x20;
    if (!isDigit(bytes[at]) && (letter < 0x61 || letter > 0x66)) return MALFORMED;
  }
  return start + 6;
}

/** Where a string's valid content stops: at its closing quote if it is well formed. */
export function stringContentEnd(bytes: Bytes, view: DataView, start: number, end: number): number {
  let at = plainRunEnd(bytes, view, start, end);
  while (at < end && bytes[at] === BACKSLASH) {
    const next = escapeEnd(bytes, at, end);
    if (next < 0) return next === INCOMPLETE ? end : at;
    at = plainRunEnd(bytes, view, next, end);
  }
  return at;
}

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= NINE;
}

function digitsEnd(bytes: Bytes, start: number, end: number): number {
  let at = start;
  while (at < end && isDigit(bytes[at])) at++;
  if (at > start) return at;
  return at === end ? INCOMPLETE : MALFORMED;
}

/** A result of `end` is final only when no more bytes can follow. */
export function numberEnd(bytes: Bytes, start: number, end: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let at = digitsEnd(bytes, first, end);
  if (at < 0) return at;
  if (bytes[first] === ZERO && at > first + 1) return MALFORMED;
  if (at < end && bytes[at] === DOT) at = digitsEnd(bytes, at + 1, end);
  if (at < 0 || at === end || (bytes[at] | 0x20) !== LETTER_E) return at;
  const signed = at + 1 < end && (bytes[at + 1] === PLUS || bytes[at + 1] === MINUS);
  return digitsEnd(bytes, at + (signed ? 2 : 1), end);
}

export function wordEnd(bytes: Bytes, start: number, end: number, word: string): number {
  for (let index = 1; index < word.length; index++) {
    if (start + index >= end) return INCOMPLETE;
    if (bytes[start + index] !== word.charCodeAt(index)) return MALFORMED;
  }
  return start + word.length;
}

/** `start` is at a slash. A line comment ends before its line break, or at `end`. */
export function commentEnd(bytes: Bytes, start: number, end: number): number {
  if (start + 1 >= end) return INCOMPLETE;
  let at = start + 2;
  if (bytes[start + 1] === SLASH) {
    while (at < end && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
    return at;
  }
  if (bytes[start + 1] !== STAR) return MALFORMED;
  while (at + 1 < end && !(bytes[at] === STAR && bytes[at + 1] === SLASH)) at++;
  return at + 1 < end ? at + 2 : INCOMPLETE;
}
