import { contentOf, tagOf } from './annotations.ts';
import { numbersEqual } from './number.ts';
import { Annotated, Deferred, isArray, isNumber, isObject, isScalar, type LazyValue, open } from './value.ts';

/** JSON equality: numbers by exact value, objects whatever the order of their keys. YAML tags have to agree too. */
export function equal(a: LazyValue, b: LazyValue): boolean {
  if (a === b) return true;
  if (a instanceof Annotated || b instanceof Annotated)
    return tagOf(a) === tagOf(b) && equal(contentOf(a), contentOf(b));
  if (isScalar(a) || isScalar(b)) return isNumber(a) && isNumber(b) && numbersEqual(a, b);
  if (a instanceof Deferred && b instanceof Deferred) {
    const verdict = a.quickEquals(b);
    if (verdict !== undefined) return verdict;
  }
  const left = open(a);
  const right = open(b);
  if (isArray(left)) {
    return isArray(right) && left.length === right.length && left.every((item, index) => equal(item, right[index]));
  }
  if (!isObject(left) || !isObject(right) || left.size !== right.size) return false;
  for (const [key, member] of left) {
    const other = right.get(key);
    if (other === undefined || !equal(member, other)) return false;
  }
  return true;
}
