import { endOffset } from '../formats/json/indexed.ts';
import { Span } from '../formats/json/span.ts';
import { numberText } from '../value/number.ts';
import { isArray, isNumber, isObject, isScalar, type LazyValue, open } from '../value/value.ts';

/** Stricter than JSON equality: numbers must be spelled alike and, unless `anyOrder`, keys come in the same order. */
export function identical(a: LazyValue, b: LazyValue, anyOrder = false): boolean {
  if (a === b) return true;
  if (isScalar(a) || isScalar(b)) return isNumber(a) && isNumber(b) && numberText(a) === numberText(b);
  if (a instanceof Span && b instanceof Span && sameText(a, b)) return true;
  const left = open(a);
  const right = open(b);
  if (isArray(left)) {
    if (!isArray(right) || left.length !== right.length) return false;
    return left.every((item, index) => identical(item, right[index], anyOrder));
  }
  if (!isObject(left) || !isObject(right) || left.size !== right.size) return false;
  const rightKeys = right.keys();
  for (const [key, member] of left) {
    const other = anyOrder || rightKeys.next().value === key ? right.get(key) : undefined;
    if (other === undefined || !identical(member, other, anyOrder)) return false;
  }
  return true;
}

function sameText({ json: a, token: tokenA }: Span, { json: b, token: tokenB }: Span): boolean {
  if (a === b && tokenA === tokenB) return true;
  const [startA, endA] = [a.tape[tokenA], endOffset(a.tape, tokenA)];
  const [startB, endB] = [b.tape[tokenB], endOffset(b.tape, tokenB)];
  return endA - startA === endB - startB && a.bytes.compare(b.bytes, startB, endB, startA, endA) === 0;
}
