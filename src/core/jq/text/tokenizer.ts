// The tokens of JSON as jq reads it, and the shortcut that takes a whole plain container as one.

import { JsonKnifeError, type Place } from '../../diagnostics/error.ts';
import { decodeText } from '../../formats/json/scalars.ts';
import { withView } from '../../formats/json/tokens.ts';
import {
  BACKSLASH,
  LINE_FEED,
  QUOTE,
  RECORD_SEPARATOR,
  RETURN,
  SLASH,
  SPACE,
  STAR,
  TAB,
} from '../../platform/ascii.ts';
import type { LazyValue } from '../../value/value.ts';
import { parseNumber } from '../values/numbers.ts';
import { ContainerScanner, type ScanResult } from './scanner.ts';
import { InputSpan, type InputText } from './span.ts';
import { decodeLoosely, unescapeText } from './strings.ts';
import type { Window } from './window.ts';

const FIRST_TAPE = 32 * 1024;
/** A first read of this size suggests an input for which the scanner will be optimised. */
const WARMED_SIZE = 64 * 1024;

/** Input that is not JSON. */
export class ParseError extends JsonKnifeError {
  constructor(
    private readonly finding: string,
    place: Place,
    /** The message as jq gives it to `catch`. */
    readonly caught: string,
    hint?: string,
  ) {
    super(`parse error: ${finding}`, { code: 'syntax', place, hint });
  }

  withHint(hint: string | undefined): ParseError {
    return new ParseError(this.finding, this.place as Place, this.caught, hint);
  }
}

export interface TokenizerOptions {
  /** What messages call the input. */
  readonly name: string;
  /** Whether each text follows a record separator, as under `--seq`. */
  readonly isSequence?: boolean;
  /** Called for each value that is built. */
  readonly step?: () => void;
}

/** Each method reads the token at the window's position, or returns undefined if it may go on past the window. */
export class Tokenizer {
  /** The container that `container` found. */
  span: InputSpan | null = null;
  private scanner?: ContainerScanner;
  private json?: InputText;
  /** The first free word of the tape. */
  private word = 0;
  /** The offset of the container that is partly scanned, or -1. */
  private begun = -1;

  constructor(
    private readonly window: Window,
    private readonly options: TokenizerOptions,
  ) {}

  /** With `mayReuse`, the tokens of earlier containers are overwritten. */
  container(mayReuse: boolean): ScanResult {
    const { window } = this;
    const scanner = this.scanner ?? this.newScanner();
    let json = this.json ?? this.textWith(new Int32Array(Math.min(FIRST_TAPE, window.bytes.length + 4096)));
    if (json.bytes !== window.bytes || (mayReuse && json.opened)) json = this.textWith(json.tape);
    if (this.begun !== window.position) {
      if (mayReuse) this.word = 0;
      this.begun = window.position;
      scanner.begin(window.position, this.word);
    }
    let result = scanner.scan(json, window.end, json.tape);
    for (; result === 'needs tape'; result = scanner.scan(json, window.end, json.tape))
      json = this.renewTape(json, scanner);
    if (result === 'done') {
      this.span = new InputSpan(json, this.word);
      this.word = scanner.word;
      window.position = scanner.position;
      window.lineBreaks += scanner.lineBreaks;
      if (scanner.lineBreaks > 0) window.lineStart = scanner.lineStart;
    } else if (result === 'unusual') window.doubtfulUntil = Math.max(window.doubtfulUntil, scanner.position + 1);
    if (result !== 'needs bytes') this.begun = -1;
    return result;
  }

  /** How many bytes of a partly scanned container will be scanned again. */
  get unfinished(): number {
    return this.window.end - (this.begun >= 0 && this.scanner ? this.scanner.position : this.window.position);
  }

  /** Forgets a partly scanned container. */
  abandon(): void {
    this.begun = -1;
  }

  string(): string | undefined {
    const { window } = this;
    const { bytes, end } = window;
    const start = window.position + 1;
    let at = start;
    let isPlain = true;
    for (; at < end && bytes[at] !== QUOTE; at++) {
      if (bytes[at] === RECORD_SEPARATOR && this.options.isSequence) throw this.failure('Truncated value', at);
      if (bytes[at] === BACKSLASH || bytes[at] < SPACE || bytes[at] > 0x7f) isPlain = false;
      if (bytes[at] === BACKSLASH) at++;
    }
    if (at >= end) {
      if (window.isFinished) throw this.failure('Unfinished string', end, window.position);
      return undefined;
    }
    const text = isPlain ? decodeText(bytes, start, at) : this.unescape(decodeLoosely(bytes, start, at), at);
    window.position = at + 1;
    return text;
  }

  /** A number or a word. */
  literal(): LazyValue | undefined {
    const { window } = this;
    const { bytes, end, position: start } = window;
    let at = start + 1;
    while (at < end && !this.endsLiteral(bytes[at])) at++;
    if (at === end && !window.isFinished) return undefined;
    const text = decodeText(bytes, start, at);
    let value: LazyValue | undefined;
    if (text[0] === "'") throw this.failure(`Invalid string literal; expected ", but got '`, at, start);
    if (text[0] === 't' || text[0] === 'f' || text.startsWith('nu')) {
      if (text !== 'true' && text !== 'false' && text !== 'null') throw this.failure('Invalid literal', at, start);
      value = text === 'null' ? null : text === 'true';
    } else value = parseNumber(text) ?? parseNumber(text.split('\0')[0]);
    if (value === undefined) throw this.failure('Invalid numeric literal', at, start);
    window.position = at;
    return value;
  }

  /** Passes a comment, and answers whether there was one. */
  comment(): boolean | undefined {
    const { window } = this;
    const { bytes, end, position: start } = window;
    if (start + 1 === end) return window.isFinished ? false : undefined;
    const isBlock = bytes[start + 1] === STAR;
    if (!isBlock && bytes[start + 1] !== SLASH) return false;
    const stop = bytes.subarray(0, end).indexOf(isBlock ? '*/' : '\n', start + 2);
    if (stop < 0 && !window.isFinished) return undefined;
    if (stop < 0 && isBlock) throw this.failure('Unfinished comment', end, start);
    window.position = stop < 0 ? end : isBlock ? stop + 2 : stop;
    for (let at = start; at < window.position; at++) if (bytes[at] === LINE_FEED) window.passLineBreak(at);
    return true;
  }

  /** The error for a mistake that jq notices at the offset `noticed`, in a token that begins at `start`. */
  failure(message: string, noticed: number, start = noticed, hint?: string): ParseError {
    const { window } = this;
    const place = window.place(this.options.name, start);
    const isAtEnd = noticed >= window.end;
    const last = isAtEnd ? window.end - 1 : noticed;
    for (let at = window.position; at <= last; at++) if (window.bytes[at] === LINE_FEED) window.passLineBreak(at);
    // The record separator begins the next text, so it is read again.
    window.position = !isAtEnd && window.bytes[last] === RECORD_SEPARATOR ? last : last + 1;
    const where = `${isAtEnd ? ' at EOF' : ''} at line ${window.lineBreaks + 1}, column ${last + 1 - window.lineStart}`;
    return new ParseError(message + (isAtEnd ? ' at the end of the input' : ''), place, message + where, hint);
  }

  private endsLiteral(byte: number): boolean {
    if (byte > 0x3a) return (byte | 0x20) === 0x7b || (byte | 0x20) === 0x7d;
    if (byte > SPACE) return byte === 0x2c || byte === 0x3a || byte === QUOTE;
    return isBlank(byte) || (byte === RECORD_SEPARATOR && this.options.isSequence === true);
  }

  private unescape(text: string, closing: number): string {
    const start = this.window.position;
    // biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the purpose
    const control = text.search(/[\x00-\x1f]/);
    const unescaped = unescapeText(text, (message, index) => {
      return control >= 0 && control < index ? this.controlFailure(closing) : this.failure(message, closing, start);
    });
    if (control >= 0) throw this.controlFailure(closing);
    return unescaped;
  }

  private controlFailure(closing: number): ParseError {
    const message = 'Invalid string: control characters from U+0000 through U+001F must be escaped';
    return this.failure(message, closing, this.window.position);
  }

  private newScanner(): ContainerScanner {
    this.scanner = new ContainerScanner();
    if (this.window.end >= WARMED_SIZE) this.scanner.warmUp();
    return this.scanner;
  }

  /** Makes room for more tokens: on a larger tape if this container fills it, and else on a new one. */
  private renewTape({ tape }: InputText, scanner: ContainerScanner): InputText {
    const { window } = this;
    if (this.word > 0) {
      this.word = 0;
      scanner.begin(window.position, 0);
      return this.textWith(new Int32Array(Math.min(tape.length, 8 * FIRST_TAPE)));
    }
    // Pages that are never written cost no memory, so the guess is generous.
    const larger = new Int32Array(Math.max(2 * tape.length, window.bytes.length >> 1));
    larger.set(tape);
    return this.textWith(larger);
  }

  private textWith(tape: Int32Array): InputText {
    const { bytes, view } = this.json?.bytes === this.window.bytes ? this.json : withView(this.window.bytes);
    const { step = () => {} } = this.options;
    this.json = { bytes, view, tape, length: tape.length, depth: 0, step, opened: undefined };
    return this.json;
  }
}

export function isBlank(byte: number): boolean {
  return byte === SPACE || byte === LINE_FEED || byte === TAB || byte === RETURN;
}
