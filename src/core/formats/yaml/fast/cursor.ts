// Moves through the lines and scalars of block YAML. `scanner.ts` builds collections from them.

import {
  APOSTROPHE,
  BACKSLASH,
  BAR,
  CANNOT_START_PLAIN,
  COLON,
  DOT,
  HASH,
  IS_BLANK,
  IS_FLOW_INDICATOR,
  IS_LINE_END,
  IS_SIMPLE_ESCAPE,
  isPrintableAt,
  LINE_FEED,
  MINUS,
  mayBeTyped,
  PLUS,
  QUOTE,
  RETURN,
  SPACE,
  STOPS_IN_FLOW_PLAIN,
  STOPS_IN_LINE,
  STOPS_IN_PLAIN,
  STOPS_IN_QUOTES,
  TAB,
  ZERO,
} from './bytes.ts';
import {
  COLUMN_SHIFT,
  DOUBLE_QUOTED,
  ENCODED,
  FOLDED,
  LITERAL,
  MAYBE_TYPED,
  NEEDS_ESCAPES,
  PLAIN,
  SINGLE_QUOTED,
} from './tape.ts';

/** Thrown for a text that this reader leaves to js-yaml, whether or not it is valid. */
export const UNUSUAL = Symbol('unusual YAML');
/** The column at the end of the text and at a line that starts with `---`. */
export const NO_CONTENT = -1;
const MAX_COLUMN = 2 ** 20;
const HEX_ESCAPE = /^(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})/;

export class Cursor {
  at = 0;
  /** The indentation of the line that `nextContent` found. */
  column = 0;
  /** Whether `nextContent` passed a comment. */
  passedComment = false;
  // The scalar that was scanned last, as the words of its node.
  word = 0;
  start = 0;
  end = 0;
  linesEnd = 0;

  /** The bytes end in a line feed, so that no loop within a line has to look out for their end. */
  constructor(readonly bytes: Buffer) {}

  /** From the start of a line, goes to the next byte that is not blank or in a comment. */
  nextContent(lineStart: number): void {
    const { bytes } = this;
    this.passedComment = false;
    for (let line = lineStart; line < bytes.length; ) {
      let at = line;
      while (bytes[at] === SPACE) at++;
      const byte = bytes[at];
      if (byte === HASH) this.passedComment = true;
      else if (IS_LINE_END[byte] === 0) {
        if (byte === TAB || at - line > MAX_COLUMN) throw UNUSUAL;
        this.at = at;
        this.column = at === line && (byte === MINUS || byte === DOT) && this.isMarker(at) ? NO_CONTENT : at - line;
        return;
      }
      line = this.afterLine(at);
    }
    this.at = bytes.length;
    this.column = NO_CONTENT;
  }

  /** Passes the spaces and the comment that may end a line, and goes to the next content. */
  endLine(): void {
    const { bytes } = this;
    const at = this.skipSpaces();
    if (IS_LINE_END[bytes[at]] === 0 && (bytes[at] !== HASH || bytes[at - 1] !== SPACE)) throw UNUSUAL;
    this.nextContent(this.afterLine(at));
  }

  skipSpaces(): number {
    const { bytes } = this;
    let { at } = this;
    while (bytes[at] === SPACE) at++;
    this.at = at;
    return at;
  }

  /** Scans a quoted scalar, or one line of a plain one. `parent` is the column of the block collection around it. */
  scalar(parent: number, inFlow: boolean): void {
    const { bytes, at } = this;
    const first = bytes[at];
    this.start = at;
    if (first === QUOTE || first === APOSTROPHE) this.quoted(first, parent);
    else {
      // A space from outside ASCII gets a warning, which only the syntax tree is checked for.
      if (CANNOT_START_PLAIN[first] === 1 || (first >= 0xc2 && this.isWideSpace(at))) throw UNUSUAL;
      if (first === MINUS && (IS_BLANK[bytes[at + 1]] === 1 || IS_FLOW_INDICATOR[bytes[at + 1]] === 1)) throw UNUSUAL;
      this.word = PLAIN;
      this.plainLine(inFlow);
      if (mayBeTyped(bytes, at, this.end)) this.word |= MAYBE_TYPED;
    }
  }

  /** Takes the lines that go on with the plain scalar that was scanned last, and goes to the next content. */
  finishPlain(parent: number): void {
    while (IS_LINE_END[this.bytes[this.at]] === 1) {
      this.nextContent(this.afterLine(this.at));
      if (this.column <= parent || this.passedComment) return;
      this.word |= ENCODED | MAYBE_TYPED;
      this.plainLine(false);
    }
    this.endLine();
  }

  /** Scans a scalar that starts with `|` or `>`, and goes to the next content. */
  blockScalar(parent: number): void {
    const { bytes } = this;
    this.start = this.at;
    let at = this.at + 1;
    const chomps = bytes[at] === MINUS || bytes[at] === PLUS;
    if (chomps) at++;
    const step = bytes[at] > ZERO && bytes[at] <= ZERO + 9 ? bytes[at++] - ZERO : 0;
    if (!chomps && (bytes[at] === MINUS || bytes[at] === PLUS)) at++;
    this.at = at;
    at = this.skipSpaces();
    if (IS_LINE_END[bytes[at]] === 0 && (bytes[at] !== HASH || bytes[at - 1] !== SPACE)) throw UNUSUAL;

    let indent = step > 0 ? parent + step : 0;
    let widestBlank = 0;
    const bodyStart = this.afterLine(at);
    let line = bodyStart;
    for (; line < bytes.length; line = this.afterLine(at)) {
      at = line;
      while (bytes[at] === SPACE) at++;
      if (IS_LINE_END[bytes[at]] === 1) widestBlank = Math.max(widestBlank, at - line);
      else if (indent === 0) {
        indent = at - line;
        if (indent <= parent || indent < widestBlank || indent > MAX_COLUMN) throw UNUSUAL;
      } else if (at - line < indent) break;
    }
    let end = line;
    while (end > bodyStart && (IS_BLANK[bytes[end - 1]] === 1 || bytes[end - 1] === TAB)) end--;
    if (end === bodyStart) throw UNUSUAL;
    while (IS_LINE_END[bytes[end]] === 0) end++;
    this.word = (bytes[this.start] === BAR ? LITERAL : FOLDED) | ENCODED | (indent << COLUMN_SHIFT);
    this.end = end;
    this.linesEnd = line;
    this.nextContent(line);
  }

  /** Stops at the end of the line, a comment, the colon after a key or, in brackets, their punctuation. */
  private plainLine(inFlow: boolean): void {
    const { bytes } = this;
    const stops = inFlow ? STOPS_IN_FLOW_PLAIN : STOPS_IN_PLAIN;
    let { at } = this;
    for (; ; at++) {
      while (stops[bytes[at]] === 0) at++;
      const byte = bytes[at];
      if (byte === COLON) {
        if (IS_BLANK[bytes[at + 1]] === 1 || (inFlow && IS_FLOW_INDICATOR[bytes[at + 1]] === 1)) break;
      } else if (IS_LINE_END[byte] === 1 || IS_FLOW_INDICATOR[byte] === 1) break;
      else if (byte === HASH) {
        if (bytes[at - 1] === SPACE) break;
      } else if (byte === QUOTE || byte === BACKSLASH) this.word |= NEEDS_ESCAPES;
      else if (!isPrintableAt(bytes, at)) throw UNUSUAL;
    }
    this.at = at;
    while (bytes[at - 1] === SPACE) at--;
    this.end = at;
  }

  private quoted(quote: number, parent: number): void {
    const { bytes } = this;
    let word = quote === QUOTE ? DOUBLE_QUOTED : SINGLE_QUOTED;
    let at = this.at + 1;
    for (;;) {
      while (STOPS_IN_QUOTES[bytes[at]] === 0) at++;
      const byte = bytes[at++];
      if (byte === quote) {
        if (quote === QUOTE || bytes[at] !== APOSTROPHE) break;
        word |= ENCODED;
        at++;
      } else if (byte === BACKSLASH && quote === QUOTE) {
        word |= ENCODED;
        if (IS_SIMPLE_ESCAPE[bytes[at]] === 1) at++;
        else if (IS_LINE_END[bytes[at]] === 0 && !HEX_ESCAPE.test(bytes.toString('latin1', at, at + 9))) throw UNUSUAL;
      } else if (IS_LINE_END[byte] === 1) {
        word |= ENCODED;
        const line = this.afterLine(at - 1);
        if (line === bytes.length) throw UNUSUAL;
        for (at = line; bytes[at] === SPACE; ) at++;
        if (IS_LINE_END[bytes[at]] === 0 && at - line <= Math.max(parent, 0)) throw UNUSUAL;
      } else if (byte === QUOTE || byte === BACKSLASH || byte === TAB) word |= NEEDS_ESCAPES;
      else if (byte < SPACE) throw UNUSUAL;
    }
    this.word = word;
    this.end = at;
    this.at = at;
  }

  /** The start of the next line. All before it has to be printable. */
  private afterLine(from: number): number {
    const { bytes } = this;
    for (let at = from; ; at++) {
      while (STOPS_IN_LINE[bytes[at]] === 0) at++;
      const byte = bytes[at];
      if (byte === LINE_FEED) return at + 1;
      if (byte === RETURN ? bytes[at + 1] !== LINE_FEED : byte !== TAB && !isPrintableAt(bytes, at)) throw UNUSUAL;
    }
  }

  private isMarker(at: number): boolean {
    const { bytes } = this;
    return bytes[at + 1] === bytes[at] && bytes[at + 2] === bytes[at] && bytes[at + 3] <= SPACE;
  }

  private isWideSpace(at: number): boolean {
    return this.bytes[at] <= 0xe3 && /^\s/.test(this.bytes.toString('utf8', at, at + 3));
  }
}
