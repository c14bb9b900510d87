import { toDouble } from './number.ts';
import {
  Annotated,
  ExactNumber,
  isArray,
  isNumber,
  isObject,
  type LazyValue,
  MAX_DEPTH,
  type NumberValue,
  open,
  type Value,
} from './value.ts';

/** A value as `JSON.parse` gives it, for libraries that take nothing else. */
export type Plain = null | boolean | number | string | Plain[] | { [key: string]: Plain };

/** Rounds exact numbers, drops tags, and lets JavaScript move integer-like keys to the front. */
export function toPlain(exact: LazyValue): Plain {
  return toPlainWith(exact, toDouble) as Plain;
}

/** Like `toPlain`, for a caller that has a better form for some numbers, such as a `bigint`. */
export function toPlainWith(exact: LazyValue, numberOf: (number: NumberValue) => unknown): unknown {
  const value = open(exact);
  if (isNumber(value)) return numberOf(value);
  if (isArray(value)) return value.map((item) => toPlainWith(item, numberOf));
  if (!isObject(value)) return value;
  const members = {};
  for (const [key, member] of value) put(members, key, toPlainWith(member, numberOf));
  return members;
}

/** Sets a member. Unlike an assignment, it takes `__proto__` for a key like any other. */
export function put(owner: unknown, key: string, value: unknown): void {
  if (key !== '__proto__') (owner as Record<string, unknown>)[key] = value;
  else Object.defineProperty(owner, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Whether a value is an array, or an object of no class. */
export function isPlainContainer(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === Array.prototype || prototype === null;
}

/** Whether `JSON.parse` could have given a value, within our limit on nesting. */
export function isPlainJson(value: unknown, depth = 0): value is Plain {
  if (typeof value !== 'object')
    return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
  if (value === null) return true;
  if (depth >= MAX_DEPTH || !isPlainContainer(value)) return false;
  if (Array.isArray(value)) {
    for (const item of value) if (!isPlainJson(item, depth + 1)) return false;
  } else for (const key in value) if (!isPlainJson(value[key as keyof object], depth + 1)) return false;
  return true;
}

/** Converts plain JavaScript to an exact value. Exact parts pass through, and members that are undefined are left out. */
export function fromPlain(plain: unknown): Value {
  if (Array.isArray(plain)) return plain.map(fromPlain);
  if (plain instanceof Annotated) return plain.build();
  if (typeof plain !== 'object' || plain === null || plain instanceof Map || plain instanceof ExactNumber) {
    return plain as Value;
  }
  const members = new Map<string, Value>();
  for (const key of Object.keys(plain)) {
    const member = (plain as Record<string, unknown>)[key];
    if (member !== undefined) members.set(key, fromPlain(member));
  }
  return members;
}
