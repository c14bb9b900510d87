import { isAscii } from 'node:buffer';
import type { Place } from './failure.ts';

const LINE_FEED = 10;
const RETURN = 13;

/** Keeps count of lines and columns in UTF-8 that passes by in chunks and is not kept. */
export class LineTracker {
  private line = 1;
  private column = 1;
  private afterReturn = false;

  constructor(private readonly file: string) {}

  pass(bytes: Buffer): void {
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

/** Four bytes at a time: the sum leaves the top bit clear in just those bytes that are line feeds. */
function countLineFeeds(bytes: Buffer): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const wordsEnd = bytes.length - (bytes.length % 4);
  let count = 0;
  for (let at = 0; at < wordsEnd; at += 4) {
    const word = view.getInt32(at, true) ^ 0x0a0a0a0a;
    const found = ~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word) & 0x80808080;
    count += Math.imul(found >>> 7, 0x01010101) >>> 24;
  }
  for (let at = wordsEnd; at < bytes.length; at++) if (bytes[at] === LINE_FEED) count++;
  return count;
}

export function countCharacters(bytes: Buffer): number {
  if (isAscii(bytes)) return bytes.length;
  let characters = 0;
  for (let at = 0; at < bytes.length; at++) if ((bytes[at] & 0xc0) !== 0x80) characters++;
  return characters;
}
