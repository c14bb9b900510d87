import { LINE_FEED, RETURN } from '../platform/ascii.ts';
import { type Bytes, isAscii } from '../platform/platform.ts';
import type { Place } from './error.ts';

/** Keeps count of lines and columns in UTF-8 that passes by in chunks and is not kept. */
export class LineTracker {
  private line = 1;
  private column = 1;
  private afterReturn = false;

  constructor(private readonly file: string) {}

  pass(bytes: Bytes): void {
    if (bytes.length === 0) return;
    this.line += countLineFeeds(bytes) - (this.afterReturn && bytes[0] === LINE_FEED ? 1 : 0);
    let lastBreak = bytes.lastIndexOf(LINE_FEED);
    if (bytes.includes(RETURN)) {
      for (let at = 0; at < bytes.length; at++) if (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED) this.line++;
      lastBreak = Math.max(lastBreak, bytes.lastIndexOf(RETURN));
    }
    this.column = (lastBreak < 0 ? this.column : 1) + countCharacters(bytes.subarray(lastBreak + 1));
    this.afterReturn = bytes[bytes.length - 1] === RETURN;
  }

  /** Where the next byte would be. */
  place(): Place {
    return { file: this.file, line: this.line, column: this.column };
  }
}

function countLineFeeds(bytes: Bytes): number {
  const wordsEnd = bytes.length - (bytes.length % 4);
  let count = countInWords(new DataView(bytes.buffer, bytes.byteOffset, wordsEnd), wordsEnd);
  for (let at = wordsEnd; at < bytes.length; at++) if (bytes[at] === LINE_FEED) count++;
  return count;
}

/**
 * The sum leaves the top bit clear in just those bytes that are line feeds. The loop has a function to itself because
 * V8 optimises it during the first call, and would throw that away on reaching any code after it.
 */
function countInWords(view: DataView, end: number): number {
  let count = 0;
  for (let at = 0; at < end; at += 4) {
    const word = view.getInt32(at, true) ^ 0x0a0a0a0a;
    const found = ~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word) & 0x80808080;
    count += Math.imul(found >>> 7, 0x01010101) >>> 24;
  }
  return count;
}

export function countCharacters(bytes: Bytes): number {
  if (isAscii(bytes)) return bytes.length;
  let characters = 0;
  for (let at = 0; at < bytes.length; at++) if ((bytes[at] & 0xc0) !== 0x80) characters++;
  return characters;
}
