import {
  APOSTROPHE,
  BACKSLASH,
  BAR,
  COLON,
  HASH,
  MINUS,
  PLUS,
  QUOTE,
  SPACE,
  TAB,
  ZERO,
} from '../../../platform/ascii.ts';
import {
  CANNOT_START_PLAIN,
  IS_BLANK,
  IS_FLOW_INDICATOR,
  IS_LINE_END,
  IS_SIMPLE_ESCAPE,
  isPrintableAt,
  mayBeTyped,
  STOPS_IN_FLOW_PLAIN,
  STOPS_IN_PLAIN,
  STOPS_IN_QUOTES,
} from './bytes.ts';
import { LineCursor, MAX_COLUMN, UNUSUAL } from './line-cursor.ts';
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

const HEX_ESCAPE = /^(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})/;

/** Finds the end of each style of scalar. */
export class ScalarCursor extends LineCursor {
  // The scalar that was scanned last, as the words of its node.
  word = 0;
  start = 0;
  end = 0;
  linesEnd = 0;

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

  private isWideSpace(at: number): boolean {
    return this.bytes[at] <= 0xe3 && /^\s/.test(this.bytes.toString('utf8', at, at + 3));
  }
}
