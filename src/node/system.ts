// This folder holds all that needs Node, in a subfolder for each job. This file has the calls to the system that they share.

import { existsSync, fstatSync, mkdirSync, statSync, writeSync } from 'node:fs';
import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { isDriveRoot, needsTerminalStream } from './windows.ts';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error ? (error as NodeJS.ErrnoException).code : undefined;
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  EACCES: 'permission denied',
  EPERM: 'operation not permitted',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would pass the size limit',
  ELOOP: 'symbolic links lead in a circle',
  ENAMETOOLONG: 'the name is too long',
};

/** Turns a system call's error into a failure about `file`; any other error passes through. */
export function fileFailure(error: unknown, action: 'read' | 'write', file: string): unknown {
  if (!(error instanceof Error) || !('syscall' in error)) return error;
  return new JsonKnifeError(`cannot ${action}: ${REASONS[errorCode(error) ?? ''] ?? error.message}`, {
    code: 'io',
    place: { file },
  });
}

/** Runs a step of writing `file`, and turns its error into a failure. A closed pipe is left for the caller to see. */
export function writing<T>(file: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw errorCode(error) === 'EPIPE' ? error : fileFailure(error, 'write', file);
  }
}

export function fileExists(path: string): boolean {
  return existsSync(path);
}

/** Makes a folder and those above it. Returns the outermost one that had to be made, if any. */
export function makeFolder(path: string, mode?: number): string | undefined {
  return isDriveRoot(path, process.platform) ? undefined : mkdirSync(path, { recursive: true, mode });
}

/** git sets this for its external diff driver. */
export function isCalledByGitDiff(): boolean {
  return process.env.GIT_DIFF_PATH_TOTAL !== undefined;
}

/** `node:tty` loads the whole network stack, so it is asked only about devices other than /dev/null. */
export function isTerminal(descriptor: number): boolean {
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isCharacterDevice() || stats.rdev === statSync('/dev/null', { throwIfNoEntry: false })?.rdev)
      return false;
    return process.getBuiltinModule('node:tty').isatty(descriptor);
  } catch {
    return false;
  }
}

/** Runs a read or write, waiting while a non-blocking pipe or terminal is not ready. */
export function whenReady(attempt: () => number): number {
  for (let delay = 0.05; ; delay = Math.min(delay * 2, 20)) {
    try {
      return attempt();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN' && errorCode(error) !== 'EINTR') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
    }
  }
}

export function writeAll(descriptor: number, bytes: Uint8Array, position?: number): void {
  const isStandard = descriptor === STDOUT || descriptor === STDERR;
  if (isStandard && needsTerminalStream(process.platform, () => isTerminal(descriptor))) {
    // The stream may hold the bytes after it returns, and the caller may reuse them.
    (descriptor === STDOUT ? process.stdout : process.stderr).write(Buffer.from(bytes));
    return;
  }
  for (let done = 0; done < bytes.length; ) {
    const at = position === undefined ? null : position + done;
    done += whenReady(() => writeSync(descriptor, bytes, done, bytes.length - done, at));
  }
}
