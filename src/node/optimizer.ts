import { statSync } from 'node:fs';

/** On smaller schemas the optimising compiler hardly starts, and on larger ones it saves more than it costs. */
const SHORT_RUN_BYTES = { from: 32 * 2 ** 10, to: 2 * 2 ** 20 };
/** Reading and checking more data than this is the kind of work that optimising does help. */
const SMALL_DATA_BYTES = 64 * 2 ** 10;

function sizeOf(location: string): number {
  try {
    return statSync(location).size;
  } catch {
    // A URL, stdin, or a file whose fault is reported when it is read.
    return Number.POSITIVE_INFINITY;
  }
}

/**
 * Tunes V8 for schema work, which runs much code a few thousand times each. On a schema of ordinary size V8 would spend more time
 * optimising that code than the work takes. On a large one optimising helps, but inlining makes it come too late, and
 * nearly all objects stay alive, so collecting them often is wasted.
 */
export function tuneOptimizer(schemas: readonly string[], data: readonly string[] = []): void {
  const total = (locations: readonly string[]): number => locations.reduce((sum, one) => sum + sizeOf(one), 0);
  const bytes = total(schemas);
  if (bytes < SHORT_RUN_BYTES.from || !Number.isFinite(bytes) || total(data) > SMALL_DATA_BYTES) return;
  setFlags(bytes > SHORT_RUN_BYTES.to ? ['--no-turbo-inlining', '--semi-space-growth-factor=16'] : ['--no-opt']);
}

/**
 * Tunes V8 for a filter on a large input. That runs dozens of small functions slowly until they are optimised, and these
 * flags have them optimised in two thirds of the time, for code that is as fast.
 */
export function tuneForFilter(): void {
  setFlags(['--no-turbo-loop-peeling', '--max-inlined-bytecode-size=100']);
}

function setFlags(flags: readonly string[]): void {
  for (const flag of flags) process.getBuiltinModule('node:v8').setFlagsFromString(flag);
}
