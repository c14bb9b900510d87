import { JsonKnifeError } from '../../diagnostics/error.ts';
import type { Source } from '../../diagnostics/source.ts';
import { TOO_DEEP } from '../../value/value.ts';
import { refusedAsStrict } from '../document.ts';

// What the scanner expects next. Code compares these by range, so their order matters.
export const WANT_DOCUMENT = 0;
export const WANT_MEMBER_VALUE = 1;
export const WANT_ITEM = 2;
export const WANT_ITEM_OR_END = 3;
export const WANT_KEY = 4;
export const WANT_KEY_OR_END = 5;
export const WANT_COLON = 6;
export const WANT_COMMA_OR_END = 7;
export const WANT_NOTHING = 8;

export const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const RETURN = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const STAR = 0x2a;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const NINE = 0x39;
export const COLON = 0x3a;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const LETTER_E = 0x65;
export const LETTER_U = 0x75;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;
export const FOUR_SPACES = 0x20202020;

/** How many documents a text may hold. */
export type Framing =
  | 'single'
  /** JSON Lines: any number, each on one line. */
  | 'lines'
  /** One or more, each starting on a new line. */
  | 'sequence';

/** A mistake at an offset of the bytes being scanned. */
export class JsonSyntaxError extends Error {
  constructor(
    readonly offset: number,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** Something that is a mistake only when reading is strict. */
export class StrictRefusal extends JsonSyntaxError {}

/** Gives a syntax error its place; any other error passes through. */
export function locateError(error: unknown, source: Source): unknown {
  if (!(error instanceof JsonSyntaxError)) return error;
  const place = source.place(error.offset);
  if (error instanceof StrictRefusal) return refusedAsStrict(error.message, place, 'syntax');
  return new JsonKnifeError(error.message, {
    code: error.message === TOO_DEEP ? 'limit' : 'syntax',
    place,
    hint: error.hint,
  });
}
