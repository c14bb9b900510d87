import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  LETTER_U,
  LINE_FEED,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SLASH,
  SPACE,
} from '../../platform/ascii.ts';
import { Bytes } from '../../platform/platform.ts';
import { plainRunEnd } from './lexemes.ts';
import {
  ARRAY,
  ARRAY_END,
  ESCAPED_KEY,
  ESCAPED_STRING,
  KEY,
  KIND_BITS,
  KIND_MASK,
  STRING,
  type Tape,
  type ViewedBytes,
  WORDS_PER_TOKEN,
  withView,
} from './tokens.ts';

/** Receives whole characters of UTF-8. The bytes are reused after it returns. */
export type ByteSink = (bytes: Bytes) => void;

const BRACKETS = Uint8Array.of(OPEN_BRACE, OPEN_BRACKET, CLOSE_BRACE, CLOSE_BRACKET);
const FIRST_CAPACITY = 512;
const FULL_CAPACITY = 128 * 1024;
/** Room for a token's comma, line breaks and colon, and for copying whole words. */
const MARGIN = 16;
const LONG_TOKEN = 128;

// What was printed last, which decides what goes before the next token.
const AFTER_KEY = 0;
const AFTER_OPENING = 1;
const AFTER_VALUE = 2;
const AFTER_DOCUMENT = 3;

/** Lays out JSON tokens, compact or indented. Documents are separated by a line break; none follows the last. */
export class JsonPrinter {
  /** Whole documents printed so far. */
  documents = 0;

  private out = withView(Bytes.allocUnsafe(FIRST_CAPACITY));
  private length = 0;
  private depth = 0;
  private last = AFTER_KEY;
  private readonly indentWidth: number;
  private readonly indentWord: number;

  /** `indent` is one level: spaces, a tab, or nothing for compact output. */
  constructor(
    private readonly sink: ByteSink,
    indent: string,
    private readonly options: { readonly keepEscapes?: boolean } = {},
  ) {
    this.indentWidth = indent.length;
    this.indentWord = indent === '' ? 0 : Math.imul(indent.charCodeAt(0), 0x01010101);
  }

  /** Prints the tokens in words `from` to `to` of a tape. */
  tokens(text: ViewedBytes, tape: Tape, from: number, to: number): void {
    const { bytes, view } = text;
    const readable = bytes.length - 4;
    for (let token = from; token < to; token += WORDS_PER_TOKEN) {
      const kind = tape[token + 1] & KIND_MASK;
      if (kind <= ARRAY_END) {
        this.bracket(kind);
        continue;
      }
      const start = tape[token];
      const size = tape[token + 1] >>> KIND_BITS;
      if (size > LONG_TOKEN || kind === ESCAPED_KEY || kind === ESCAPED_STRING || start + size > readable) {
        this.unusualToken(bytes.subarray(start, start + size), kind);
        continue;
      }
      const at = this.begin(size);
      const target = this.out.view;
      for (let offset = 0; offset < size; offset += 4)
        target.setInt32(at + offset, view.getInt32(start + offset, true), true);
      this.finish(at + size, kind);
    }
  }

  /** `kind` is one of the four bracket tokens. */
  bracket(kind: number): void {
    if (kind <= ARRAY) {
      const at = this.begin(1);
      this.out.bytes[at] = BRACKETS[kind];
      this.length = at + 1;
      this.depth++;
      this.last = AFTER_OPENING;
      return;
    }
    this.depth--;
    this.reserve(1);
    const at = this.last === AFTER_VALUE && this.indentWidth > 0 ? this.breakLine(this.length) : this.length;
    this.out.bytes[at] = BRACKETS[kind];
    this.finish(at + 1, kind);
  }

  /** `text` is the key as JSON, quotes included. */
  key(text: string): void {
    this.textToken(text, KEY);
  }

  scalar(text: string): void {
    this.textToken(text, STRING);
  }

  /** Prints UTF-8 as a string, unless it has a character that needs an escape. Answers whether it did. */
  plainString({ bytes, view }: ViewedBytes, start: number, end: number): boolean {
    if (plainRunEnd(bytes, view, start, end) < end) return false;
    const size = end - start;
    const at = this.begin(size + 2) + 1;
    const { bytes: target, view: targetView } = this.out;
    if (size > LONG_TOKEN || end + 4 > bytes.length) bytes.copy(target, at, start, end);
    else
      for (let offset = 0; offset < size; offset += 4)
        targetView.setInt32(at + offset, view.getInt32(start + offset, true), true);
    target[at - 1] = QUOTE;
    target[at + size] = QUOTE;
    this.finish(at + size + 1, STRING);
    return true;
  }

  flush(): void {
    if (this.length > 0) this.sink(this.out.bytes.subarray(0, this.length));
    this.length = 0;
  }

  /** Whether a document has been printed and the line break after it has not. */
  get owesLineBreak(): boolean {
    return this.last === AFTER_DOCUMENT;
  }

  /** Flushes all that is printed, with the line break after a finished document. */
  flushLine(): void {
    this.flush();
    if (!this.owesLineBreak) return;
    this.sink(Bytes.of(LINE_FEED));
    this.restart();
  }

  /** Drops what is not flushed, and prints the next document with nothing before it. */
  restart(): void {
    this.length = 0;
    this.last = AFTER_KEY;
  }

  private textToken(text: string, kind: number): void {
    const long = text.length > LONG_TOKEN;
    const at = this.begin(long ? Bytes.byteLength(text) : text.length * 3);
    const { bytes } = this.out;
    let size = 0;
    if (!long)
      for (; size < text.length && text.charCodeAt(size) < 0x80; size++) bytes[at + size] = text.charCodeAt(size);
    this.finish(at + (size === text.length ? size : bytes.write(text, at)), kind);
  }

  private unusualToken(token: Bytes, kind: number): void {
    if ((kind === ESCAPED_KEY || kind === ESCAPED_STRING) && !this.options.keepEscapes && hasOptionalEscape(token)) {
      this.textToken(JSON.stringify(JSON.parse(token.toString())), kind);
      return;
    }
    const at = this.begin(token.length);
    this.out.bytes.set(token, at);
    this.finish(at + token.length, kind);
  }

  /** Writes what separates the next token from the last, and returns where the token's `size` bytes go. */
  private begin(size: number): number {
    this.reserve(size);
    const { last } = this;
    let at = this.length;
    if (last === AFTER_KEY) return at;
    if (last === AFTER_VALUE) this.out.bytes[at++] = COMMA;
    return this.indentWidth > 0 || last === AFTER_DOCUMENT ? this.breakLine(at) : at;
  }

  private finish(end: number, kind: number): void {
    let at = end;
    if (kind === KEY || kind === ESCAPED_KEY) {
      this.out.bytes[at++] = COLON;
      if (this.indentWidth > 0) this.out.bytes[at++] = SPACE;
      this.last = AFTER_KEY;
    } else if (this.depth > 0) this.last = AFTER_VALUE;
    else {
      this.last = AFTER_DOCUMENT;
      this.documents++;
    }
    this.length = at;
  }

  private breakLine(at: number): number {
    const { bytes, view } = this.out;
    const end = at + 1 + this.depth * this.indentWidth;
    bytes[at] = LINE_FEED;
    for (let offset = at + 1; offset < end; offset += 4) view.setInt32(offset, this.indentWord, true);
    return end;
  }

  private reserve(size: number): void {
    const needed = size + this.depth * this.indentWidth + MARGIN;
    if (this.length + needed > this.out.bytes.length) this.makeRoom(needed);
  }

  private makeRoom(needed: number): void {
    this.flush();
    const capacity = Math.max(needed, Math.min(FULL_CAPACITY, this.out.bytes.length * 4));
    if (capacity > this.out.bytes.length) this.out = withView(Bytes.allocUnsafe(capacity));
  }
}

/** Whether a string has `\/` or `\u`, the escapes that its canonical form may lack. */
function hasOptionalEscape(token: Bytes): boolean {
  for (let at = 0; at < token.length; at++) {
    if (token[at] !== BACKSLASH) continue;
    at++;
    if (token[at] === SLASH || token[at] === LETTER_U) return true;
  }
  return false;
}
