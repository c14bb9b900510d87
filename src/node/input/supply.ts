// Reads a file or stdin on demand and without waiting for the event loop, as jq's `input` has to.

import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { shorten } from '../../core/diagnostics/words.ts';
import { detectEncoding } from '../../core/formats/encoding.ts';
import { toUtf8 } from '../../core/formats/text.ts';
import { tuneForFilter } from '../optimizer.ts';
import { flushLiveOutput } from '../output/live.ts';
import { drawProgress, setActivity, stopProgress } from '../output/progress.ts';
import { errorCode, fileFailure, isTerminal, STDIN, whenReady } from '../system.ts';
import { isGzip } from './chunks.ts';

const HEAD_SIZE = 4096;
// A pipe is taken for a large input if it is full at the first read.
const FULL_READ = 64 * 1024;
const LARGE_SIZE = 2 ** 20;

export class FileSupply {
  /** The size of a regular file, and else infinite. */
  readonly size: number;
  /** The first bytes that were read. */
  head?: Buffer;
  private readonly descriptor: number;
  private total = 0;
  /** What is left of a file that had to be unpacked or converted as a whole. */
  private converted?: Buffer;

  /** `path` may be `-`. */
  constructor(
    path: string,
    readonly name: string,
  ) {
    try {
      this.descriptor = path === '-' || path === '/dev/stdin' ? STDIN : openSync(path, 'r');
      const stats = fstatSync(this.descriptor);
      this.size = stats.isFile() && stats.size > 0 ? stats.size : Infinity;
    } catch (error) {
      throw fileFailure(error, 'read', name);
    }
    if (this.size === Infinity && isTerminal(this.descriptor)) stopProgress();
  }

  /** Puts up to `length` bytes at `offset`, and returns how many. Gzip is unpacked, and marked UTF-16 becomes UTF-8. */
  read(target: Buffer, offset: number, length: number): number {
    if (this.converted) {
      const count = this.converted.copy(target, offset, 0, Math.min(length, this.converted.length));
      this.converted = this.converted.subarray(count);
      return count;
    }
    const count = this.readRaw(target, offset, length);
    if (this.head) return count;
    if (count >= FULL_READ && this.size >= LARGE_SIZE) tuneForFilter();
    const first = target.subarray(offset, offset + count);
    this.head = Buffer.from(first.subarray(0, HEAD_SIZE));
    if (!isGzip(first) && !hasWideMark(first)) return count;
    this.converted = this.convert(this.readRest(first));
    this.head = this.converted.subarray(0, HEAD_SIZE);
    return this.read(target, offset, length);
  }

  /** All the bytes as they are stored. `first` are those that have been read already. */
  readRest(first: Buffer = Buffer.alloc(0)): Buffer {
    const parts = [Buffer.from(first)];
    for (let count = 1; count > 0; ) {
      const part = Buffer.allocUnsafeSlow(64 * 1024);
      count = this.readRaw(part, 0, part.length);
      parts.push(part.subarray(0, count));
    }
    return Buffer.concat(parts);
  }

  close(): void {
    setActivity();
    if (this.descriptor !== STDIN) closeSync(this.descriptor);
  }

  private readRaw(target: Buffer, offset: number, length: number): number {
    const { size, name } = this;
    if (size === Infinity) flushLiveOutput();
    let count = 0;
    try {
      count = whenReady(() => readSync(this.descriptor, target, offset, Math.min(length, 2 ** 30), null));
    } catch (error) {
      // Windows reports the end of a pipe as an error.
      if (errorCode(error) !== 'EOF') throw fileFailure(error, 'read', name);
    }
    this.total += count;
    const share =
      size === Infinity ? `${Math.floor(this.total / 2 ** 20)} MiB` : `${Math.floor((100 * this.total) / size)}%`;
    setActivity(`reading ${shorten(name, 40)}, ${share}`);
    drawProgress();
    return count;
  }

  private convert(stored: Buffer): Buffer {
    let bytes = stored;
    try {
      if (isGzip(stored)) bytes = process.getBuiltinModule('node:zlib').gunzipSync(stored);
    } catch (error) {
      throw new JsonKnifeError(`cannot unpack: ${(error as Error).message}`, {
        code: 'encoding',
        place: { file: this.name },
      });
    }
    return hasWideMark(bytes) ? toUtf8(this.name, bytes, detectEncoding(bytes)) : bytes;
  }
}

function hasWideMark([first, second]: Buffer): boolean {
  return (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff);
}

/** The bytes of a path or of `-`. */
export function readWhole(path: string): Buffer {
  const supply = new FileSupply(path, path === '-' ? 'stdin' : path);
  try {
    return supply.readRest();
  } finally {
    supply.close();
  }
}
