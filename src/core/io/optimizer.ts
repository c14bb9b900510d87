import { statSync } from 'node:fs';

/** Below this the optimising compiler hardly starts, and loading `node:v8` costs more. Above, it pays its way. */
const SHORT_RUN_BYTES = { from: 32 * 2 ** 10, to: 2 * 2 ** 20 };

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
export function spareOptimizer(locations: readonly string[]): void {
  const bytes = locations.reduce((sum, location) => sum + sizeOf(location), 0);
  if (bytes < SHORT_RUN_BYTES.from || bytes > SHORT_RUN_BYTES.to) return;
  process.getBuiltinModule('node:v8').setFlagsFromString('--no-opt');
}
