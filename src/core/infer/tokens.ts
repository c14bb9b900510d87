import { Scanner } from '../formats/json/scanner.ts';
import { JsonSyntaxError } from '../formats/json/syntax-error.ts';
import { KEY, kindAt, NULL, NUMBER, sizeAt, type Tape, WORDS_PER_TOKEN, withView } from '../formats/json/tokens.ts';
import { DOT, LETTER_E } from '../platform/ascii.ts';
import type { Bytes } from '../platform/platform.ts';
import type { SchemaType } from '../schema/node.ts';

/** A tape this short stays in the processor's cache. */
const PART_WORDS = 8192;

/** Whole lines of JSON Lines, and their tokens. */
export interface ScannedLines {
  readonly bytes: Bytes;
  readonly tape: Tape;
  /** The number of words of the tape that are used. */
  readonly length: number;
  readonly lineBreaks: number;
}

/** Scans one batch of lines after another onto the same tape. */
export class LineScanner {
  private tape: Tape = new Int32Array(0);

  /** Returns undefined if any line is malformed. The result is overwritten by the next call. */
  scan(bytes: Bytes): ScannedLines | undefined {
    // Every token takes at least a byte.
    const words = WORDS_PER_TOKEN * (bytes.length + 1);
    if (this.tape.length < words) this.tape = new Int32Array(words + (words >> 2));
    const scanner = new Scanner('lines', false);
    try {
      const length = scanner.scan(withView(bytes), bytes.length, true, this.tape, 0, words);
      return { bytes, tape: this.tape, length, lineBreaks: scanner.lineBreaks };
    } catch (error) {
      if (error instanceof JsonSyntaxError) return undefined;
      throw error;
    }
  }

  /** Like `scan`, for any amount of text, with the tokens given a part at a time. Returns the number of line breaks. */
  scanInParts(bytes: Bytes, take: (bytes: Bytes, tape: Tape, length: number) => void): number | undefined {
    if (this.tape.length < PART_WORDS) this.tape = new Int32Array(PART_WORDS);
    const [scanner, text] = [new Scanner('lines', false), withView(bytes)];
    try {
      do take(bytes, this.tape, scanner.scan(text, bytes.length, true, this.tape, 0, PART_WORDS));
      while (!scanner.starved);
      return scanner.lineBreaks;
    } catch (error) {
      if (error instanceof JsonSyntaxError) return undefined;
      throw error;
    }
  }
}

/** Whether a token is this key, in ASCII with no escape. That costs far less than decoding it. */
export function spellsKey(key: string, bytes: Bytes, tape: Tape, token: number): boolean {
  const { length } = key;
  if (sizeAt(tape, token) !== length + 2 || kindAt(tape, token) !== KEY) return false;
  const start = tape[token] + 1;
  for (let at = 0; at < length; at++) {
    const code = key.charCodeAt(at);
    if (code !== bytes[start + at] || code >= 0x80) return false;
  }
  return true;
}

/** The type of a scalar token, by its spelling. */
export function scalarType(kind: number, bytes: Bytes, tape: Tape, token: number): SchemaType {
  if (kind < NUMBER) return 'string';
  if (kind > NUMBER) return kind === NULL ? 'null' : 'boolean';
  const end = tape[token] + sizeAt(tape, token);
  for (let at = tape[token] + 1; at < end; at++) {
    if (bytes[at] === DOT || (bytes[at] | 0x20) === LETTER_E) return 'number';
  }
  return 'integer';
}
