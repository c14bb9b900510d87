import { withMembers } from './annotations.ts';
import { isArray, isObject, type LazyValue, open } from './value.ts';

/** Orders by code point. Plain comparison goes by UTF-16 unit, which puts emoji before U+E000 to U+FFFF. */
export function compareCodePoints(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let index = 0; index < shared; index++) {
    if (a.charCodeAt(index) !== b.charCodeAt(index)) return (a.codePointAt(index) ?? 0) - (b.codePointAt(index) ?? 0);
  }
  return a.length - b.length;
}

/** A copy in which the keys of every object are sorted. */
export function sortKeys(lazy: LazyValue): LazyValue {
  const value = open(lazy);
  if (isArray(value)) return withMembers(lazy, value.map(sortKeys));
  if (!isObject(value)) return lazy;
  const members = [...value].sort(([a], [b]) => compareCodePoints(a, b));
  return withMembers(lazy, new Map(members.map(([key, member]) => [key, sortKeys(member)])));
}

/** How many of the first `length` indexes pass `isBelow`, which must hold for all indexes up to some point and no later one. */
export function countBelow(length: number, isBelow: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBelow(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
