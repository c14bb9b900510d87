import { toDouble } from './number.ts';
import { Annotated, ExactNumber, isArray, isNumber, isObject, type LazyValue, open, type Value } from './value.ts';

/** A value as `JSON.parse` gives it, for libraries that take nothing else. */
export type Plain = null | boolean | number | string | Plain[] | { [key: string]: Plain };

/** Rounds exact numbers, drops tags, and lets JavaScript move integer-like keys to the front. */
export function toPlain(exact: LazyValue): Plain {
  const value = open(exact);
  if (isNumber(value)) return toDouble(value);
  if (isArray(value)) return value.map(toPlain);
  if (isObject(value)) return Object.fromEntries(Array.from(value, ([key, member]) => [key, toPlain(member)]));
  return value;
}

/** Parts that are values already pass through, and members that are undefined are left out. */
export function fromPlain(plain: unknown): Value {
  if (Array.isArray(plain)) return plain.map(fromPlain);
  if (plain instanceof Annotated) return plain.build();
  if (typeof plain !== 'object' || plain === null || plain instanceof Map || plain instanceof ExactNumber) {
    return plain as Value;
  }
  const members = Object.entries(plain).filter(([, member]) => member !== undefined);
  return new Map(members.map(([key, member]) => [key, fromPlain(member)]));
}
