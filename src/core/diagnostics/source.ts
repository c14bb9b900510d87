import { LINE_FEED, RETURN } from '../platform/ascii.ts';
import type { Bytes } from '../platform/platform.ts';
import type { Excerpt, Place } from './error.ts';

export interface Position {
  readonly line: number;
  readonly column: number;
}

interface Cursor extends Position {
  readonly offset: number;
}

const CHECKPOINT_DISTANCE = 1024;
const EXCERPT_REACH = 60;

/**
 * A file's text, or a window on it that begins at `origin`. It turns offsets into lines and columns on demand.
 * Offsets count in the content's own units: bytes of UTF-8 for a buffer, UTF-16 code units for a string.
 */
export class Source {
  private readonly checkpoints: Cursor[];
  private latest: Cursor;

  constructor(
    readonly name: string,
    readonly content: Bytes | string,
    origin: Position = { line: 1, column: 1 },
  ) {
    this.latest = { offset: 0, line: origin.line, column: origin.column };
    this.checkpoints = [this.latest];
  }

  position(offset: number): Position {
    const target = Math.max(0, Math.min(offset, this.content.length));
    const index = Math.floor(target / CHECKPOINT_DISTANCE);
    const { checkpoints } = this;
    while (checkpoints.length <= index) {
      checkpoints.push(this.advance(checkpoints[checkpoints.length - 1], checkpoints.length * CHECKPOINT_DISTANCE));
    }
    const latestIsNearer = this.latest.offset <= target && this.latest.offset > checkpoints[index].offset;
    this.latest = this.advance(latestIsNearer ? this.latest : checkpoints[index], target);
    return { line: this.latest.line, column: this.latest.column };
  }

  /** The position with the file's name and the text around it. */
  place(offset: number): Place & Position {
    return { file: this.name, ...this.position(offset), excerpt: this.excerpt(offset) };
  }

  slice(start: number, end: number): string {
    return typeof this.content === 'string'
      ? this.content.slice(start, end)
      : this.content.toString('utf8', start, end);
  }

  private unit(offset: number): number {
    return typeof this.content === 'string' ? this.content.charCodeAt(offset) : this.content[offset];
  }

  private continuesCharacter(unit: number): boolean {
    return typeof this.content === 'string' ? (unit & 0xfc00) === 0xdc00 : (unit & 0xc0) === 0x80;
  }

  private advance(from: Cursor, to: number): Cursor {
    let { line, column } = from;
    for (let offset = from.offset; offset < to; offset++) {
      const unit = this.unit(offset);
      if (unit === LINE_FEED || (unit === RETURN && this.unit(offset + 1) !== LINE_FEED)) {
        line++;
        column = 1;
      } else if (!this.continuesCharacter(unit)) column++;
    }
    return { offset: to, line, column };
  }

  private excerpt(offset: number): Excerpt {
    const { length } = this.content;
    const at = Math.max(0, Math.min(offset, length));
    const inLine = (index: number): boolean =>
      index >= 0 && index < length && this.unit(index) !== LINE_FEED && this.unit(index) !== RETURN;
    let start = at;
    while (inLine(start - 1) && (at - start < EXCERPT_REACH || this.continuesCharacter(this.unit(start)))) start--;
    let end = at;
    while (inLine(end) && (end - at < EXCERPT_REACH || this.continuesCharacter(this.unit(end)))) end++;
    return {
      before: (inLine(start - 1) ? '…' : '') + this.slice(start, at),
      after: this.slice(at, end) + (inLine(end) ? '…' : ''),
    };
  }
}
