import { KeyUsage } from '../core/diff/identity.ts';
import { rearrange as rearrangeValue } from '../core/diff/rearrange.ts';
import type { LazyValue } from '../core/value/value.ts';
import { listOf } from './arguments.ts';
import { type ReportOptions, reporterOf } from './options.ts';
import { ValueConverter } from './values.ts';

export interface RearrangeOptions extends ReportOptions {
  /** Put the items of arrays in the original's order too. */
  readonly rearrangeArrays?: boolean;
  /** The properties that identify the objects in an array. Giving one turns on `rearrangeArrays`. */
  readonly key?: string | readonly string[];
}

/** A copy of `updated` whose keys have the order of the original, with new keys last. Nothing but order changes. */
export function rearrange(original: unknown, updated: unknown, options: RearrangeOptions = {}): unknown {
  const converter = new ValueConverter();
  return converter.give(rearrangeLike(converter.takeAnnotated(original), converter.takeAnnotated(updated), options));
}

/** @internal */
export function rearrangeLike(original: LazyValue, updated: LazyValue, options: RearrangeOptions): LazyValue {
  const [keys, { warn, progress }] = [listOf(options.key), reporterOf(options)];
  const keyUsage = new KeyUsage(keys);
  const arrays = Boolean(options.rearrangeArrays) || keys.length > 0;
  const value = rearrangeValue(original, updated, { arrays, keys, keyUsage, progress });
  keyUsage.report(warn);
  return value;
}
