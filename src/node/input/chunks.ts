import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { shorten } from '../../core/diagnostics/words.ts';
import { flushLiveOutput } from '../output/live.ts';
import { setActivity, stopProgress } from '../output/progress.ts';
import { terminalReporter } from '../output/reporter.ts';
import { errorCode, fileFailure, isTerminal, STDIN, whenReady } from '../system.ts';
import { rememberInput } from './deepest.ts';

/** Bytes in order. A chunk may be overwritten once the next is asked for. */
export type Chunks = AsyncGenerator<Buffer, void, undefined>;

const CHUNK_SIZE = 256 * 1024;
/** The most that one read call takes. */
const MAX_READ = 2 ** 30;

/** Only the command line reads stdin. The library takes text and bytes, and never comes here. */
let stdinTaken = false;

const kept = new Map<string, Buffer>();

/** Lets stdin or a pipe be read once more. A schema that is edited is read both as a text and as a schema. */
export function keepForSecondRead(path: string, bytes: Buffer): void {
  kept.set(path, bytes);
}

/** Whether reading a path may have to wait for another program. */
export function mayWait(path: string): boolean {
  try {
    return !(path === '-' || path === '/dev/stdin' ? fstatSync(STDIN) : statSync(path)).isFile();
  } catch {
    return false;
  }
}

/** Reads a path, or stdin for `-`. With `atOnce`, a regular file comes as one chunk that is never overwritten. */
export async function* fileChunks(path: string, name: string, atOnce: boolean): Chunks {
  const again = kept.get(path);
  if (again) {
    kept.delete(path);
    return yield again;
  }
  if (path === '-') takeStdin();
  rememberInput(path, name);
  let descriptor = STDIN;
  try {
    // Node gives its children a socket for stdin, and Linux cannot open /dev/stdin on one.
    if (path !== '-' && path !== '/dev/stdin') descriptor = openSync(path, 'r');
    const stats = fstatSync(descriptor);
    const { size } = stats;
    let buffer = Buffer.allocUnsafeSlow(size > 0 ? Math.min(size, atOnce ? MAX_READ : CHUNK_SIZE) : CHUNK_SIZE);
    // In a virtual machine, fresh pages that the kernel touches first are faulted in again when we read them.
    if (atOnce) buffer.fill(0);
    for (let total = 0; ; ) {
      if (!stats.isFile()) flushLiveOutput();
      const length = whenReady(() => readSync(descriptor, buffer));
      if (length === 0) return;
      total += length;
      setActivity(
        `reading ${shorten(name, 40)}, ${size > 0 ? `${Math.floor((100 * total) / size)}%` : `${Math.floor(total / 2 ** 20)} MiB`}`,
      );
      terminalReporter.progress();
      yield atOnce && length < buffer.length ? Buffer.from(buffer.subarray(0, length)) : buffer.subarray(0, length);
      if (atOnce && length === buffer.length) buffer = Buffer.allocUnsafeSlow(CHUNK_SIZE);
    }
  } catch (error) {
    if (errorCode(error) === 'EPIPE') throw error;
    // Windows reports the end of a pipe as an error.
    if (errorCode(error) !== 'EOF') throw fileFailure(error, 'read', name);
  } finally {
    setActivity();
    if (descriptor !== STDIN) closeSync(descriptor);
  }
}

function takeStdin(): void {
  if (stdinTaken) throw new JsonKnifeError('only one input can come from stdin', { code: 'usage' });
  stdinTaken = true;
  if (isTerminal(STDIN)) stopProgress();
}

export async function* oneChunk(bytes: Buffer): Chunks {
  yield bytes;
}

export interface Peeked {
  readonly head: Buffer;
  /** Whether the head is all there is. */
  readonly whole: boolean;
  /** The chunks begin with the head again. */
  readonly chunks: Chunks;
}

/** Looks at the start of a stream, up to at least `size` bytes or a chunk that `isEnough`, without using it up. */
export async function peek(chunks: Chunks, size: number, isEnough?: (chunk: Buffer) => boolean): Promise<Peeked> {
  const parts: Buffer[] = [];
  let length = 0;
  let whole = false;
  while (length < size) {
    const next = await chunks.next();
    whole = next.done ?? false;
    if (next.done) break;
    length += next.value.length;
    parts.push(length < size ? Buffer.from(next.value) : next.value);
    if (isEnough?.(next.value)) break;
  }
  const head = parts.length === 1 ? parts[0] : Buffer.concat(parts);
  async function* replay(): Chunks {
    try {
      yield head;
      yield* chunks;
    } finally {
      await chunks.return();
    }
  }
  return { head, whole, chunks: replay() };
}

export function isGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

export async function* gunzipChunks(chunks: Chunks, name: string): Chunks {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  async function* copies(): Chunks {
    for await (const chunk of chunks) yield Buffer.from(chunk);
  }
  try {
    // An error on either side ends the iteration below, which is where it is handled.
    yield* pipeline(copies(), createGunzip({ chunkSize: CHUNK_SIZE }), () => {});
  } catch (error) {
    if (!(error instanceof Error) || !errorCode(error)?.startsWith('Z_')) throw error;
    throw new JsonKnifeError(`cannot unpack: ${error.message}`, { code: 'encoding', place: { file: name } });
  }
}
