import type { Value } from '../value/value.ts';
import type { SampleStatistics } from './statistics.ts';

/** Whatever learns from samples: an `Inference` or a `Widening`. */
export interface SampleSink {
  add(samples: readonly Value[]): void;
  /** Where tokens may go in place of values. */
  readonly statistics?: SampleStatistics;
}
