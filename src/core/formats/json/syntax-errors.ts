import { shorten } from '../../diagnostics/words.ts';
import { BACKSLASH, LINE_FEED, QUOTE, RETURN, STAR } from '../../platform/ascii.ts';
import type { Bytes } from '../../platform/platform.ts';
import { CONFLICT_MARKER } from '../conflict-marker.ts';
import {
  type Framing,
  WANT_COLON,
  WANT_COMMA_OR_END,
  WANT_ITEM_OR_END,
  WANT_KEY,
  WANT_KEY_OR_END,
  WANT_NOTHING,
} from './grammar.ts';
import { JsonSyntaxError, StrictRefusal } from './syntax-error.ts';

/** What the scanner knew when it met a mistake. */
export interface Situation {
  readonly text: Bytes;
  readonly offset: number;
  readonly state: number;
  readonly container?: { readonly isArray: boolean; readonly line: number };
  readonly framing: Framing;
}

const NO_BREAK_SPACE = '\u00a0';
const AS_YAML = 'to read the input as YAML, pass --from yaml';

/** Text that often stands where JSON should: how it starts, what it is, and the remedy. */
const NOT_JSON: readonly (readonly [RegExp, string, string?])[] = [
  [/^```/, 'a Markdown code fence', 'remove the fence lines around the document'],
  [/^<\?xml/, 'XML'],
  [/^<[a-z!]/i, 'HTML', 'a server may have answered with a sign-in page or an error page'],
];

function wanted({ state, container }: Situation): string {
  if (state === WANT_COMMA_OR_END) return `"," or "${container?.isArray ? ']' : '}'}"`;
  if (state === WANT_COLON) return '":" after the key';
  if (state === WANT_KEY || state === WANT_KEY_OR_END) return 'a key in double quotes';
  return state === WANT_NOTHING ? 'the end of the document' : 'a value';
}

function describeFound(found: string): string {
  if (found === '"') return 'a string';
  if (found === NO_BREAK_SPACE) return 'a no-break space (U+00A0)';
  if (/^[\p{L}\p{N}\p{P}\p{S}]/u.test(found) && !found.startsWith('\ufffd')) return `"${shorten(found, 24)}"`;
  return `the character U+${(found.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}

function hintFor(found: string, { state, framing, container }: Situation): string | undefined {
  if (/^['‘’“”]/.test(found)) return 'JSON strings and keys take straight double quotes';
  if (found === NO_BREAK_SPACE) return 'replace it with an ordinary space; text from a web page often has these';
  if (found === '#') return `JSON comments start with //; ${AS_YAML}`;
  if (state === WANT_NOTHING && /^[[{"\d]/.test(found)) {
    return framing === 'single'
      ? 'for one document on each line, pass --from jsonl'
      : 'start each document on a new line';
  }
  if (state === WANT_COMMA_OR_END && container) {
    if (/^[\]}]/.test(found))
      return `the ${container.isArray ? 'array' : 'object'} from line ${container.line} is still open`;
    return /^[[{"\w-]/.test(found) ? 'is a comma missing before this?' : undefined;
  }
  if (state > WANT_ITEM_OR_END) return state < WANT_COLON && /^\p{L}/u.test(found) ? AS_YAML : undefined;
  if (/^(?:true|false|null|none)$/i.test(found)) return 'JSON has true, false and null, in lower case';
  if (/^[-+]?(?:nan|infinity)$/i.test(found)) return 'JSON has no NaN or Infinity';
  if (/^-?0\d/.test(found)) return 'a JSON number has no leading zeros';
  if (/^[-+.\d]/.test(found)) return 'a JSON number looks like 12, -0.5 or 1.5e3';
  return /^\p{L}/u.test(found) ? 'text needs double quotes' : undefined;
}

export function unexpected(situation: Situation): JsonSyntaxError {
  const { text, offset } = situation;
  const ahead = text.toString('latin1', offset, offset + 100);
  if (CONFLICT_MARKER.start.test(ahead)) {
    return new JsonSyntaxError(
      offset,
      `expected ${wanted(situation)}, found ${CONFLICT_MARKER.what}`,
      CONFLICT_MARKER.hint,
    );
  }
  const likeness = NOT_JSON.find(([start]) => start.test(ahead));
  if (likeness && !situation.container) {
    return new JsonSyntaxError(offset, `expected ${wanted(situation)}, found ${likeness[1]}`, likeness[2]);
  }
  const [found] = /^(?:[\p{L}\p{N}_.+-]+|.)/su.exec(text.toString('utf8', offset, offset + 60)) ?? [''];
  const message = `expected ${wanted(situation)}, found ${describeFound(found)}`;
  return new JsonSyntaxError(offset, message, hintFor(found, situation));
}

export function endedEarly(situation: Situation, what: 'line' | 'input'): JsonSyntaxError {
  const { offset, container } = situation;
  if (!container) return new JsonSyntaxError(offset, 'expected a value, but the input is empty');
  const inside = `inside the ${container.isArray ? 'array' : 'object'} from line ${container.line}`;
  const hint =
    what === 'line'
      ? 'JSON Lines holds one whole document on each line; for an indented one, pass --from json'
      : undefined;
  return new JsonSyntaxError(offset, `expected ${wanted(situation)}, but the ${what} ends ${inside}`, hint);
}

/** The string that opens at `start` is well formed up to `stop`. */
export function badString(bytes: Bytes, start: number, stop: number, end: number): JsonSyntaxError {
  if (stop === end) return new JsonSyntaxError(start, 'the input ends inside this string');
  const byte = bytes[stop];
  if (byte === QUOTE) return new JsonSyntaxError(start, 'this string is past the limit of 256 MiB');
  if (byte === LINE_FEED || byte === RETURN) {
    return new JsonSyntaxError(stop, 'the line ends inside a string', 'close the string, or write a line break as \\n');
  }
  if (byte === BACKSLASH) {
    return new JsonSyntaxError(
      stop,
      'this is not a JSON escape',
      'write a backslash as \\\\; \\u takes four hex digits',
    );
  }
  const code = byte.toString(16).padStart(4, '0');
  return new JsonSyntaxError(stop, 'a string holds a raw control character', `write it as \\u${code}`);
}

/** `next` is where the comment ends, or negative if it does not. */
export function badComment(bytes: Bytes, start: number, end: number, next: number): JsonSyntaxError {
  if (next >= 0) return new StrictRefusal(start, 'found a comment');
  if (start + 1 < end && bytes[start + 1] === STAR) return new JsonSyntaxError(start, 'this comment is never closed');
  return new JsonSyntaxError(start, 'found a stray "/"', 'a comment starts with // or /*');
}

export function trailingComma(bytes: Bytes, closing: number): JsonSyntaxError {
  const bracket = String.fromCharCode(bytes[closing]);
  return new StrictRefusal(closing, `found a trailing comma before this "${bracket}"`);
}
