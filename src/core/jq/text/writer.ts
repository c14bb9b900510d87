import { stringAt } from '../../formats/json/scalars.ts';
import {
  ARRAY,
  ARRAY_END,
  ESCAPED_KEY,
  ESCAPED_STRING,
  KEY,
  KIND_BITS,
  KIND_MASK,
  WORDS_PER_TOKEN,
} from '../../formats/json/tokens.ts';
import { COLON, COMMA, LINE_FEED, SPACE } from '../../platform/ascii.ts';
import { Bytes } from '../../platform/platform.ts';
import type { InputText } from './span.ts';

const SINK_CAPACITY = 64 * 1024;
/** Longer text is handed to the engine's encoder, which is slow to call and fast to run. */
export const SHORT_TEXT = 64;
/** Room for the signs around a token, and for copying whole words. */
const TOKEN_MARGIN = 16;

/** The bytes of a printer: it writes text, line breaks, and tokens of the input in a new layout. */
export class TextWriter {
  protected bytes: Bytes;
  protected length = 0;
  private view: DataView | undefined = undefined;
  // Where a copy of tokens stands between two runs of its loop.
  private copyDepth = 0;
  private copiedKind = KEY;
  private wantedRoom = 0;

  constructor(
    protected readonly indent: string | undefined,
    /** Receives the bytes, which are reused after it returns. Without it they are kept for `toString`. */
    private readonly sink?: (bytes: Bytes) => void,
  ) {
    this.bytes = Bytes.allocUnsafe(sink ? SINK_CAPACITY : 256);
  }

  /** How many bytes are not yet flushed. */
  get size(): number {
    return this.length;
  }

  /** Keeps only so many of the bytes that are not yet flushed. */
  truncate(size: number): void {
    this.length = size;
  }

  /** Prints text as it is. */
  text(text: string): void {
    this.reserve(text.length > SINK_CAPACITY ? Bytes.byteLength(text) : text.length * 3);
    const { bytes, length } = this;
    let size = 0;
    if (text.length <= SHORT_TEXT) {
      for (; size < text.length && text.charCodeAt(size) < 0x80; size++) bytes[length + size] = text.charCodeAt(size);
    }
    this.length += size === text.length ? size : bytes.write(text, length);
  }

  byte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  flush(): void {
    const { length } = this;
    this.length = 0;
    if (length > 0) this.sink?.(this.bytes.subarray(0, length));
  }

  toString(): string {
    return this.bytes.toString('utf8', 0, this.length);
  }

  protected breakLine(depth: number): void {
    const { indent } = this;
    if (indent === undefined) return;
    const width = depth * indent.length;
    this.reserve(1 + width);
    const { bytes } = this;
    const blank = indent.charCodeAt(0);
    let at = this.length;
    bytes[at++] = LINE_FEED;
    for (const end = at + width; at < end; at++) bytes[at] = blank;
    this.length = at;
  }

  /** Prints the tokens from `first` up to `end`, with nothing before the first. */
  protected copyTokens(json: InputText, first: number, end: number, depth: number): void {
    this.copyDepth = depth;
    this.copiedKind = KEY;
    this.wantedRoom = TOKEN_MARGIN;
    for (let token = first; token < end; token = this.copyWhileRoom(json, token, end)) this.reserve(this.wantedRoom);
  }

  /** Returns the first token that it did not print. It makes no room itself, as a rare branch would undo its optimisation. */
  private copyWhileRoom({ bytes: source, view: sourceView, tape }: InputText, first: number, end: number): number {
    const { indent, bytes } = this;
    const width = indent === undefined ? -1 : indent.length;
    const blanks = indent ? Math.imul(indent.charCodeAt(0), 0x01010101) : 0;
    this.view ??= new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const { view } = this;
    const capacity = bytes.length;
    let { length: at, copyDepth: depth, copiedKind: previous } = this;
    let needed = 0;
    let token = first;
    for (; token < end; token += WORDS_PER_TOKEN) {
      let kind = tape[token + 1] & KIND_MASK;
      const start = tape[token];
      const size = kind <= ARRAY_END ? 1 : tape[token + 1] >>> KIND_BITS;
      needed = size + depth * (width + 1) + TOKEN_MARGIN;
      if (at + needed > capacity) break;
      const isClosing = kind > ARRAY && kind <= ARRAY_END;
      if (isClosing) depth--;
      else if (previous > ARRAY && previous !== KEY) bytes[at++] = COMMA;
      if (width >= 0 && (isClosing ? previous > ARRAY : previous !== KEY)) {
        bytes[at++] = LINE_FEED;
        for (let offset = 0; offset < depth * width; offset += 4) view.setInt32(at + offset, blanks, true);
        at += depth * width;
      }
      if (kind <= ARRAY) depth++;
      if (kind === ESCAPED_KEY || kind === ESCAPED_STRING) {
        // The text is never longer than it was with its escapes.
        at += bytes.write(quoteText(stringAt(source, tape, token)), at);
        kind--;
      } else {
        for (let offset = 0; offset < size; offset += 4)
          view.setInt32(at + offset, sourceView.getInt32(start + offset, true), true);
        at += size;
      }
      if (kind === KEY) {
        bytes[at++] = COLON;
        if (width >= 0) bytes[at++] = SPACE;
      }
      previous = kind;
    }
    this.length = at;
    this.copyDepth = depth;
    this.copiedKind = previous;
    this.wantedRoom = needed;
    return token;
  }

  protected reserve(size: number): void {
    if (this.length + size > this.bytes.length) this.makeRoom(size);
  }

  private makeRoom(size: number): void {
    if (this.sink) this.flush();
    if (this.length + size <= this.bytes.length) return;
    const larger = Bytes.allocUnsafe(2 * this.length + size);
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.view = undefined;
  }
}

/** A string as JSON. */
export function quoteText(text: string, ascii = false): string {
  const quoted = JSON.stringify(text);
  if (!ascii && !text.includes('\x7f')) return quoted;
  return quoted.replace(
    ascii ? /[\x7f-\uffff]/g : /\x7f/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
