import { toPlain as exactToPlain } from '../core/value/plain.ts';
import type { OrdinaryValue } from './kinds.ts';
import { ValueConverter } from './values.ts';

/**
 * An exact value as ordinary JavaScript, as `JSON.parse` would give it: a number that does not fit is rounded, keys
 * such as `"200"` move to the front, and YAML tags are dropped.
 */
export function toPlain(value: unknown): OrdinaryValue {
  return exactToPlain(new ValueConverter().take(value));
}
