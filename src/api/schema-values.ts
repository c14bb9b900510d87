import { clone, type LazyValue } from '../core/value/value.ts';
import type { Schema } from './schema.ts';
import { toOrdinary } from './values.ts';

/** A result that shares nothing with the schema it came from, in the kind that the schema was given in. */
export function resultFor<Result>(schema: Schema, result: LazyValue): Result {
  const copy = clone(result);
  return (schema.isExact ? copy : toOrdinary(copy)) as Result;
}
