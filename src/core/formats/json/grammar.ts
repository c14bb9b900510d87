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

/** How many documents a text may hold. */
export type Framing =
  | 'single'
  /** JSON Lines: any number, each on one line. */
  | 'lines'
  /** One or more, each starting on a new line. */
  | 'sequence';
