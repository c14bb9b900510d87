import { statSync } from 'node:fs';

/** Below this the optimising compiler hardly starts, and loading `node:v8` costs more. Above, it pays its way. */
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
 * For work that runs much code a few thousand times each. V8 would spend more time optimising that code than the
 * work takes, and the results would come too late to help.
 */
export function spareOptimizer(schemas: readonly string[], data: readonly string[] = []): void {
  const total = (locations: readonly string[]): number => locations.reduce((sum, one) => sum + sizeOf(one), 0);
  const bytes = total(schemas);
  if (bytes < SHORT_RUN_BYTES.from || bytes > SHORT_RUN_BYTES.to || total(data) > SMALL_DATA_BYTES) return;
  process.getBuiltinModule('node:v8').setFlagsFromString('--no-opt');
}
