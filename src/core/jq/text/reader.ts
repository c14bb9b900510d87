// This folder reads and prints JSON as jq does. Start here: the reader takes a stream of values from a `Window` of bytes,
// with jq's grammar and jq's messages. `scanner.ts` is its shortcut for plain JSON, and `printer.ts` is the way back.

import { JsonKnifeError } from '../../diagnostics/error.ts';
import { quote } from '../../diagnostics/words.ts';
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  LINE_FEED,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  RECORD_SEPARATOR,
  SLASH,
} from '../../platform/ascii.ts';

import { isNumber, type LazyValue, MAX_DEPTH } from '../../value/value.ts';
import type { JqInput } from '../input.ts';
import { ItemStream } from '../values/containers.ts';
import { MAX_NESTING } from '../values/deep.ts';
import { TextInput } from './text-input.ts';
import { isBlank, type ParseError, Tokenizer, type TokenizerOptions } from './tokenizer.ts';
import type { Window } from './window.ts';

export interface ReaderOptions extends TokenizerOptions {
  /** What `input_filename` gives. */
  readonly file?: string;
  /** `always` also allows trailing commas, which `if used` allows only in a value that has a comment. */
  readonly comments?: 'always' | 'if used';
  /** Whether a value is of no more use once the next is asked for. */
  readonly reusesValues?: boolean;
  /** The names that lead to an array which, if it is large, is given as an `ItemStream`. */
  readonly streamed?: { readonly names: readonly string[]; readonly reusesItems: boolean };
}

/** A container that is open. */
export interface Frame {
  readonly container: LazyValue[] | Map<string, LazyValue>;
  readonly isArray: boolean;
  key: string | undefined;
  count: number;
}

/** A container of which more than this is unread is streamed, if it is on the way to the streamed array. */
const STREAMED_SIZE = 128 * 1024;
/** In a shorter text the scanner does not repay its memory. */
const SCANNED_SIZE = 2048;

export class JsonReader {
  protected readonly frames: Frame[] = [];
  /** Values that are whole and not yet taken. */
  protected ready: LazyValue | undefined = undefined;
  /** The latest value in the open container, until a separator or a bracket follows. */
  private pending: LazyValue | undefined = undefined;
  private readonly tokens: Tokenizer;
  private streamedFrame: Frame | undefined = undefined;
  /** The frames on the way to the array that the current value has streamed. */
  private streamedWay: readonly Frame[] | undefined = undefined;
  /** Whether the rest of a line, or of a record, is to be passed over. */
  private isSkipping: boolean;
  private isAtStart = true;
  /** Whether the latest token was a whole value that the scanner took. */
  private followsSpan = false;
  private sawComment = false;
  private trailingComma: ParseError | undefined = undefined;

  constructor(
    protected readonly window: Window,
    protected readonly options: ReaderOptions,
  ) {
    this.tokens = new Tokenizer(window, options);
    this.isSkipping = options.isSequence === true;
  }

  /** The next value, or undefined if the window has no more for now. After an error, it goes on with the next line. */
  next(): JqInput | undefined {
    const value = this.nextLine() ?? this.take();
    if (value === undefined) return undefined;
    return this.streamedWay ? this.streamedInput() : this.inputOf(value);
  }

  /** The quick way from one object of JSON Lines to the next. Wherever it gives up, `take` can go on. */
  private nextLine(): LazyValue | undefined {
    const { window, tokens } = this;
    const { bytes, position } = window;
    if (!this.followsSpan || bytes[position] !== LINE_FEED || bytes[position + 1] !== OPEN_BRACE) return undefined;
    if (position < window.doubtfulUntil) return undefined;
    window.passLineBreak(window.position++);
    window.setAnchor();
    return tokens.container(this.options.reusesValues === true) === 'done' ? (tokens.span as LazyValue) : undefined;
  }

  protected inputOf(value: LazyValue): JqInput {
    const { window } = this;
    return new TextInput(value, this.options, window.anchor, window.position, window.lineBreaks, window.end);
  }

  private streamedInput(): JqInput {
    const names = this.options.streamed?.names ?? [];
    const within = (inner: LazyValue): LazyValue =>
      names.reduceRight((value: LazyValue, name) => new Map([[name, value]]), inner);
    let latest: LazyValue | undefined;
    const items = new ItemStream(() => {
      latest = this.streamedFrame && this.take();
      if (!this.streamedFrame) latest = undefined;
      return latest;
    });
    const latestPart = (): JqInput | undefined => {
      if (latest === undefined) return undefined;
      const item = this.inputOf(latest);
      return { value: within([latest]), place: (path) => item.place?.(path.slice(names.length + 1)) };
    };
    const finish = (): void => {
      while (this.streamedWay) this.take();
    };
    return { value: within(items), file: this.options.file, stream: { latestPart, finish } };
  }

  protected take(): LazyValue | undefined {
    const { window } = this;
    this.followsSpan = false;
    try {
      while (this.ready === undefined) {
        if (window.position < window.end && this.step()) continue;
        if (window.isFinished) return this.finish();
        if (!this.fill()) return undefined;
      }
    } catch (error) {
      this.recover(error);
    }
    const { ready } = this;
    this.ready = undefined;
    return ready;
  }

  protected recover(error: unknown): void {
    const { bytes, position } = this.window;
    this.frames.length = 0;
    this.pending = this.ready = this.streamedFrame = this.streamedWay = this.trailingComma = undefined;
    this.isSkipping = this.options.isSequence === true || bytes[position - 1] !== LINE_FEED;
    throw error;
  }

  private get mayReuse(): boolean {
    if (!this.streamedWay) return this.frames.length === 0 && this.options.reusesValues === true;
    return this.frames.at(-1) === this.streamedFrame && this.options.streamed?.reusesItems === true;
  }

  private fill(): boolean {
    const { window, tokens } = this;
    if (this.isBetweenValues()) window.setAnchor();
    const { position } = window;
    const isFilled = window.fill(this.mayReuse, tokens.unfinished);
    if (window.position !== position) tokens.abandon();
    return isFilled;
  }

  protected isBetweenValues(): boolean {
    return this.frames.length === 0 || this.frames[this.frames.length - 1] === this.streamedFrame;
  }

  private finish(): undefined {
    if (this.frames.length > 0) throw this.tokens.failure('Unfinished JSON term', this.window.end);
    return undefined;
  }

  /** Reads one token, or answers false if that needs more bytes. */
  private step(): boolean {
    const { window, tokens } = this;
    const { bytes, position } = window;
    const byte = bytes[position];
    if (this.isAtStart) return this.passByteOrderMark();
    if (byte === RECORD_SEPARATOR && this.options.isSequence) {
      if (this.frames.length > 0) throw tokens.failure('Truncated value', position);
      this.isSkipping = false;
    } else if (byte === LINE_FEED) {
      window.passLineBreak(position);
      this.isSkipping &&= this.options.isSequence === true;
    } else if (!this.isSkipping && !isBlank(byte)) {
      if (byte === COMMA) this.comma();
      else if (byte === COLON) this.colon();
      else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) this.closing(byte === CLOSE_BRACKET);
      else return this.value(byte);
    }
    window.position++;
    return true;
  }

  private passByteOrderMark(): boolean {
    const { window } = this;
    if (window.bytes[0] === 0xef && window.end < 3 && !window.isFinished) return false;
    if (window.bytes.toString('latin1', 0, Math.min(3, window.end)) === '\xef\xbb\xbf')
      window.position = window.lineStart = 3;
    this.isAtStart = false;
    return true;
  }

  private value(byte: number): boolean {
    const { window, tokens } = this;
    const start = window.position;
    if (this.isBetweenValues()) window.setAnchor();
    if (byte === OPEN_BRACE || byte === OPEN_BRACKET) return this.opening(byte === OPEN_BRACKET);
    if (byte === SLASH && this.options.comments) {
      const isComment = tokens.comment();
      this.sawComment ||= isComment === true;
      if (isComment !== false) return isComment === true;
    }
    const value = byte === QUOTE ? tokens.string() : tokens.literal();
    if (value === undefined) return false;
    const noticed = byte === QUOTE ? window.position - 1 : window.position;
    if (this.pending !== undefined) throw tokens.failure('Expected separator between values', noticed, start);
    if (byte !== QUOTE && this.frames.length === 0 && !this.endsWell(value)) return true;
    this.accept(value);
    return true;
  }

  /** jq drops a bare number or word that a stray sign follows, and under `--seq` a number that may have been cut off. */
  private endsWell(value: LazyValue): boolean {
    const { bytes, position, end } = this.window;
    const next = bytes[position];
    if (this.options.isSequence && (next === RECORD_SEPARATOR || (position === end && isNumber(value)))) {
      throw this.tokens.failure(
        isNumber(value) ? 'Potentially truncated top-level numeric value' : 'Truncated value',
        position,
      );
    }
    return next !== COMMA && next !== COLON && next !== CLOSE_BRACE && next !== CLOSE_BRACKET;
  }

  private opening(isArray: boolean): boolean {
    const { window, tokens, frames } = this;
    if (this.pending !== undefined) throw tokens.failure('Expected separator between values', window.position);
    let isStreamed = false;
    if (this.scans && window.position >= window.doubtfulUntil) {
      const result = tokens.container(this.mayReuse);
      if (result === 'done') {
        this.accept(tokens.span);
        this.followsSpan = frames.length === 0;
        return true;
      }
      isStreamed = result === 'needs bytes' && window.end - window.position > STREAMED_SIZE && this.isOnTheWay(isArray);
      if (result === 'needs bytes' && !isStreamed && !window.isFinished) return false;
      // A container that the input ends in is read token by token, to name the mistake.
      if (result === 'needs bytes' && window.isFinished) window.doubtfulUntil = window.end;
    }
    tokens.abandon();
    if (frames.length === MAX_NESTING) throw tokens.failure('Exceeds depth limit for parsing', window.position);
    frames.push({ container: isArray ? [] : new Map(), isArray, key: undefined, count: 0 });
    window.position++;
    if (isStreamed && isArray) {
      this.streamedFrame = frames[frames.length - 1];
      this.streamedWay = [...frames];
      this.ready = null;
    }
    return true;
  }

  protected get scans(): boolean {
    return this.window.bytes.length > SCANNED_SIZE && this.frames.length < MAX_NESTING - MAX_DEPTH;
  }

  private isOnTheWay(isArray: boolean): boolean {
    const { frames } = this;
    const names = this.options.streamed?.names;
    if (!names || this.streamedWay || frames.length > names.length) return false;
    return isArray === (frames.length === names.length) && frames.every(({ key }, depth) => key === names[depth]);
  }

  private accept(value: LazyValue): void {
    if (this.frames.length > 0) {
      this.pending = value;
      if (this.frames[this.frames.length - 1] === this.streamedFrame) this.ready = value;
      return;
    }
    if (this.trailingComma && !this.sawComment) throw this.trailingComma;
    this.trailingComma = this.streamedWay = undefined;
    this.complete(value);
  }

  private colon(): void {
    const { pending, frames } = this;
    const frame = frames.at(-1);
    if (pending === undefined) throw this.misplaced("Expected string key before ':'");
    if (!frame || frame.isArray || frame.key !== undefined) throw this.misplaced("':' not as part of an object");
    if (typeof pending !== 'string') throw this.misplaced('Object keys must be strings');
    if (this.streamedWay?.includes(frame) && pending === this.options.streamed?.names[frames.length - 1]) {
      throw new JsonKnifeError(`the key ${quote(pending)} is repeated, and overrides an array that was streamed`, {
        code: 'unsupported',
        place: this.window.place(this.options.name, this.window.position),
        hint: 'begin the filter with (., empty) | to read the whole value first',
      });
    }
    frame.key = pending;
    this.pending = undefined;
  }

  private comma(): void {
    if (this.pending === undefined) throw this.misplaced("Expected value before ','");
    this.endEntry(this.frames[this.frames.length - 1], this.pending, false);
  }

  private closing(isArray: boolean): void {
    const { pending, frames } = this;
    const frame = frames.at(-1);
    const isUnmatched = frame?.isArray !== isArray || (pending === undefined && frame.key !== undefined);
    if (frame && !isArray && pending !== undefined && frame.key === undefined) throw this.misplaced(NEEDS_PAIRS);
    if (!frame || isUnmatched) throw this.misplaced(`Unmatched '${isArray ? ']' : '}'}'`);
    if (pending !== undefined) this.endEntry(frame, pending, true);
    else if (frame.count > 0 && this.options.comments !== 'always') {
      const { position } = this.window;
      const hint = 'to allow trailing commas, pass --from jsonc';
      const error = this.misplaced(`Expected another ${isArray ? 'array element' : 'key-value pair'}`, hint);
      if (!this.options.comments) throw error;
      this.trailingComma ??= error;
      this.window.position = position;
    }
    frames.pop();
    if (frame === this.streamedFrame) {
      this.streamedFrame = undefined;
      this.ready = null;
    }
    this.accept(this.closed(frame));
  }

  private endEntry(frame: Frame, value: LazyValue, isLast: boolean): void {
    if (!frame.isArray && frame.key === undefined) throw this.misplaced(NEEDS_PAIRS);
    if (frame !== this.streamedFrame) this.store(frame, value, isLast);
    frame.count++;
    frame.key = this.pending = undefined;
  }

  private misplaced(message: string, hint?: string): ParseError {
    return this.tokens.failure(message, this.window.position, undefined, hint);
  }

  protected store({ container, key = '' }: Frame, value: LazyValue, _isLast: boolean): void {
    this.options.step?.();
    if (container instanceof Map) container.set(key, value);
    else container.push(value);
  }

  protected closed(frame: Frame): LazyValue {
    return frame.container;
  }

  protected complete(value: LazyValue): void {
    this.ready = value;
  }
}

const NEEDS_PAIRS = 'Objects must consist of key:value pairs';
