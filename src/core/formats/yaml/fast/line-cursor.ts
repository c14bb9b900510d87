import { DOT, HASH, LINE_FEED, MINUS, RETURN, SPACE, TAB } from '../../../platform/ascii.ts';
import type { Bytes } from '../../../platform/platform.ts';
import { IS_LINE_END, isPrintableAt, STOPS_IN_LINE } from './bytes.ts';

/** Thrown for a text that this reader leaves to js-yaml, whether or not it is valid. */
export const UNUSUAL = Symbol('unusual YAML');
/** The column at the end of the text and at a line that starts with `---`. */
export const NO_CONTENT = -1;
export const MAX_COLUMN = 2 ** 20;

/** Moves from one line's content to the next, past blank lines and comments. */
export class LineCursor {
  at = 0;
  /** The indentation of the line that `nextContent` found. */
  column = 0;
  /** Whether `nextContent` passed a comment. */
  passedComment = false;

  /** The bytes end in a line feed, so that no loop within a line has to look out for their end. */
  constructor(readonly bytes: Bytes) {}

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

  /** The start of the next line. All before it has to be printable. */
  protected afterLine(from: number): number {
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
}
