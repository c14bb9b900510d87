// Reads the strings, words, space and comments of TOML 1.1.

import { JsonKnifeError } from '../../diagnostics/error.ts';
import type { Source } from '../../diagnostics/source.ts';
import { quote, shorten } from '../../diagnostics/words.ts';
import { APOSTROPHE, BACKSLASH, DELETE, HASH, LINE_FEED, QUOTE, RETURN, SPACE, TAB } from '../../platform/ascii.ts';
import { CONFLICT_MARKER } from '../conflict-marker.ts';

const NAMED_ESCAPES: Readonly<Record<string, string>> = {
  b: '\b',
  t: '\t',
  n: '\n',
  f: '\f',
  r: '\r',
  e: '\x1b',
  '"': '"',
  '\\': '\\',
};
const CODE_ESCAPE = /x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}/y;
const LINE_CONTINUATION = /[ \t]*\r?\n(?:[ \t]|\r?\n)*/y;
const BARE_KEY = /[\w-]+/y;
/** A number, a boolean, or a date, which may have a space before its time. */
const WORD = /\d{4}-\d\d-\d\d \d\d:[\w:.+-]*|[\w:.+-]+/y;

function isControl(unit: number): boolean {
  return (unit < SPACE && unit !== TAB) || unit === DELETE;
}

export class Lexer {
  at = 0;

  constructor(
    readonly text: string,
    readonly source: Source,
  ) {}

  /** Passes spaces and tabs, and gives the unit after them, or -1 at the end. */
  peek(): number {
    const { text } = this;
    for (; this.at < text.length; this.at++) {
      const unit = text.charCodeAt(this.at);
      if (unit !== SPACE && unit !== TAB) return unit;
    }
    return -1;
  }

  /** Like `peek`, but passes comments and line breaks too. */
  peekAcrossLines(): number {
    while (this.endLine() && this.at < this.text.length);
    return this.peek();
  }

  /** Passes the rest of a line, if only space and a comment are left of it. */
  endLine(): boolean {
    const { text } = this;
    let unit = this.peek();
    if (unit === HASH) {
      while (++this.at < text.length && !isControl(text.charCodeAt(this.at)));
      unit = this.peek();
      if (unit >= 0 && this.lineBreakLength() === 0) throw this.controlCharacter('a comment');
    }
    const length = this.lineBreakLength();
    this.at += length;
    return length > 0 || unit < 0;
  }

  simpleKey(): string {
    const unit = this.peek();
    if (unit === QUOTE || unit === APOSTROPHE) return this.content(unit, this.at++, false);
    const key = this.take(BARE_KEY);
    if (key === '') throw this.unexpected('a key');
    return key;
  }

  word(): string {
    return this.take(WORD);
  }

  /** Reads the string of any kind that starts here. */
  string(mark: number): string {
    const { text, at: start } = this;
    const isMultiline = text.charCodeAt(start + 1) === mark && text.charCodeAt(start + 2) === mark;
    this.at += isMultiline ? 3 : 1;
    if (isMultiline) this.at += this.lineBreakLength();
    return this.content(mark, start, isMultiline);
  }

  private content(mark: number, start: number, isMultiline: boolean): string {
    const { text } = this;
    let value = '';
    for (;;) {
      const from = this.at;
      let at = from;
      let unit = -1;
      for (; at < text.length; at++) {
        unit = text.charCodeAt(at);
        if (unit === mark || isControl(unit) || (unit === BACKSLASH && mark === QUOTE)) break;
      }
      if (at === text.length) throw this.failure(start, 'the input ends inside this string');
      value += text.slice(from, at);
      this.at = at;
      if (unit === BACKSLASH) value += this.escape(isMultiline);
      else if (unit !== mark) value += this.lineBreakInString(isMultiline);
      else {
        // One or two quotes may stand anywhere in a multi-line string, also just before its closing three.
        do this.at++;
        while (isMultiline && this.at - at < 5 && text.charCodeAt(this.at) === mark);
        if (!isMultiline) return value;
        if (this.at - at >= 3) return value + text.slice(at, this.at - 3);
        value += text.slice(at, this.at);
      }
    }
  }

  private lineBreakInString(isMultiline: boolean): string {
    const length = this.lineBreakLength();
    if (length === 0) throw this.controlCharacter('a string');
    if (!isMultiline)
      throw this.failure(this.at, 'the line ends inside a string', 'close the string, or open it with three quotes');
    this.at += length;
    return '\n';
  }

  private escape(isMultiline: boolean): string {
    const start = this.at++;
    const named = NAMED_ESCAPES[this.text[this.at]];
    if (named !== undefined) {
      this.at++;
      return named;
    }
    if (isMultiline && this.take(LINE_CONTINUATION) !== '') return '';
    const point = Number.parseInt(this.take(CODE_ESCAPE).slice(1), 16);
    if (point < 0xd800 || (point > 0xdfff && point <= 0x10ffff)) return String.fromCodePoint(point);
    if (!Number.isNaN(point)) throw this.failure(start, 'this escape names no Unicode character');
    throw this.failure(
      start,
      'this is not a TOML escape',
      'write a backslash as \\\\, or put the string in single quotes',
    );
  }

  private lineBreakLength(): number {
    const { text, at } = this;
    if (at >= text.length) return 0;
    const unit = text.charCodeAt(at);
    if (unit === LINE_FEED) return 1;
    return unit === RETURN && text.charCodeAt(at + 1) === LINE_FEED ? 2 : 0;
  }

  private take(pattern: RegExp): string {
    const start = this.at;
    pattern.lastIndex = start;
    if (pattern.test(this.text)) this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  private controlCharacter(where: string): JsonKnifeError {
    return this.failure(this.at, `${where} holds ${this.found()}`);
  }

  unexpected(wanted: string, hint?: string): JsonKnifeError {
    if (this.at >= this.text.length) return this.failure(this.at, `expected ${wanted}, but the input ends`, hint);
    if (this.lineBreakLength() > 0) return this.failure(this.at, `expected ${wanted}, but the line ends`, hint);
    if (CONFLICT_MARKER.start.test(this.text.slice(this.at, this.at + 100)))
      return this.failure(this.at, `expected ${wanted}, found ${CONFLICT_MARKER.what}`, CONFLICT_MARKER.hint);
    return this.failure(this.at, `expected ${wanted}, found ${this.found()}`, hint);
  }

  private found(): string {
    const [found] = /^(?:```|[\p{L}\p{N}_:.+-]+|.)/su.exec(this.text.slice(this.at, this.at + 60)) ?? [''];
    if (found === '```') return 'a Markdown code fence';
    if (found === '\u00a0') return 'a no-break space (U+00A0)';
    if (found === '\r') return 'a carriage return without a line feed';
    if (found === '"' || found === "'") return 'a string';
    if (/^[\p{L}\p{N}\p{P}\p{S}]/u.test(found)) return quote(shorten(found, 32));
    return `the character U+${(found.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  }

  failure(offset: number, message: string, hint?: string): JsonKnifeError {
    return new JsonKnifeError(message, { code: 'syntax', place: this.source.place(offset), hint });
  }
}
