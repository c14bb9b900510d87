import { Failure } from '../core/report/failure.ts';

/** The heap limit includes the young generation, which lasting data cannot fill. */
const YOUNG_GENERATION = 48 * 2 ** 20;
/** V8 gives up when collections free little above four fifths of the limit, so we stop short of that. */
const USABLE_SHARE = 0.78;
/** `node:v8` is slow to load, so it is not asked during the few pulses and small requests of a small input. */
const FREE_PULSES = 8;
const FREE_BYTES = 4 * 2 ** 20;

export function outOfMemory(): Failure {
  return new Failure('the document is too large for memory', {
    hint: 'allow more with NODE_OPTIONS=--max-old-space-size=<MiB>; minify, pretty-print and resolve stream JSON of any size',
  });
}

let pulses = 0;
let usable: number | undefined;

/** Fails if the heap could not take this many more bytes. */
export function checkMemory(bytesWanted: number): void {
  if (++pulses <= FREE_PULSES && bytesWanted <= FREE_BYTES) return;
  const v8 = process.getBuiltinModule('node:v8');
  usable ??= (v8.getHeapStatistics().heap_size_limit - YOUNG_GENERATION) * USABLE_SHARE;
  const lasting = (): number =>
    v8
      .getHeapSpaceStatistics()
      .reduce((sum, space) => sum + (space.space_name === 'new_space' ? 0 : space.space_used_size), 0);
  if (lasting() + bytesWanted > usable) throw outOfMemory();
}
