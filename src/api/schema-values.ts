import { toPlain } from '../core/value/plain.ts';
import { clone, type LazyValue } from '../core/value/value.ts';
import type { Schema } from './schema.ts';

/** A result that shares nothing with the schema it came from, in the kind that the schema was given in. */
export function giveCopy(schema: Schema, result: LazyValue): unknown {
  const copy = clone(result);
  return schema.isExact ? copy : toPlain(copy);
}
