// Equal values can mean different things to the program that reads the file: `on` and `'on'`, or `0644` and `644`.

import { spellingOf } from '../value/annotations.ts';
import { hasLeadingZero } from '../value/number.ts';
import { Deferred, isArray, isObject, type LazyValue, open } from '../value/value.ts';

/** The text of a scalar that has no quotes, if some reader would give it another type or value than we do. */
export function bareText(lazy: LazyValue): string | undefined {
  const spelling = spellingOf(lazy);
  if (spelling === undefined || spelling.style === 'yaml-quoted') return undefined;
  const value = open(lazy);
  return typeof value === 'string' || hasLeadingZero(value) ? spelling.text : undefined;
}

/** Whether two values that are equal are so to every reader. */
export function meanTheSame(a: LazyValue, b: LazyValue): boolean {
  if ([a, b].every((value) => value instanceof Deferred && !value.mayHoldAnnotations)) return true;
  if (a instanceof Deferred && b instanceof Deferred && a.hasSameText?.(b)) return true;
  const [left, right] = [open(a), open(b)];
  if (isArray(left) && isArray(right)) return left.every((item, index) => meanTheSame(item, right[index]));
  if (!isObject(left) || !isObject(right)) return bareText(a) === bareText(b);
  for (const [key, member] of left) if (!meanTheSame(member, right.get(key) ?? null)) return false;
  return true;
}
