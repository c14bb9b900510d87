// The arithmetic and comparison operators.

import { contentOf } from '../../value/annotations.ts';
import {
  isNumber,
  type LazyArray,
  type LazyObject,
  type LazyValue,
  type NumberValue,
  typeName,
} from '../../value/value.ts';
import { fail, refuse, refuseBoth } from '../errors.ts';
import type { Arithmetic, Comparison } from '../syntax/tree.ts';
import { splitText } from '../text/strings.ts';
import { memberOf } from './access.ts';
import { compare, isEqual } from './compare.ts';
import { MAX_NESTING, type Recursion, unwind } from './deep.ts';
import {
  computed,
  decimalResult,
  doubleOf,
  type ExactOperator,
  integerResult,
  isOrdinary,
  negateNumber,
} from './numbers.ts';
import { read } from './read.ts';
import { annotatedLike, appended, replacing, type TagListener, withMember } from './update.ts';

export type Operator = (left: LazyValue, right: LazyValue) => LazyValue;
export type Operators = Readonly<Record<Arithmetic | Comparison, Operator>>;

/** The longest string that the engine holds. */
const MAX_STRING = 2 ** 29 - 24;

function add(left: LazyValue, right: LazyValue, onKeptTag?: TagListener): LazyValue {
  if (typeof left === 'number' && typeof right === 'number') {
    const sum = left + right;
    // The sum of two large integers may be small, though their doubles are rounded.
    if (isOrdinary(sum) && Math.abs(left) <= Number.MAX_SAFE_INTEGER && Math.abs(right) <= Number.MAX_SAFE_INTEGER)
      return sum;
  } else if (typeof left === 'string' && typeof right === 'string') return left + right;
  const a = contentOf(left);
  const b = contentOf(right);
  if (isNumber(a) && isNumber(b)) return exactOr('+', a, b, doubleOf(a) + doubleOf(b));
  if (a === null) return right;
  if (b === null) return left;
  const type = typeName(a);
  if (type === typeName(b)) {
    if (type === 'string') return (a as string) + (b as string);
    if (type === 'array') return annotatedLike(left, appended(a, read(b) as LazyArray));
    if (type === 'object') {
      let merged: LazyValue = a;
      for (const [key, member] of read(b) as LazyObject) {
        merged = withMember(
          merged,
          key,
          typeName(member) === 'string' ? replacing(memberOf(merged, key) ?? null, member, onKeptTag) : member,
        );
      }
      return annotatedLike(left, merged);
    }
  }
  refuseBoth(left, right, 'cannot be added');
}

function exactOr(operator: ExactOperator, a: NumberValue, b: NumberValue, rounded: number): NumberValue {
  if (isOrdinary(rounded) && isSafe(a) && isSafe(b)) return rounded;
  return integerResult(operator, a, b) ?? computed(rounded);
}

function isSafe(value: NumberValue): boolean {
  return Math.abs(doubleOf(value)) <= Number.MAX_SAFE_INTEGER;
}

function subtract(left: LazyValue, right: LazyValue): LazyValue {
  const a = contentOf(left);
  const b = contentOf(right);
  if (isNumber(a) && isNumber(b)) return exactOr('-', a, b, doubleOf(a) - doubleOf(b));
  if (typeName(a) !== 'array' || typeName(b) !== 'array') refuseBoth(left, right, 'cannot be subtracted');
  const unwanted = read(b) as LazyArray;
  const kept = (read(a) as LazyArray).filter((item) => !unwanted.some((other) => isEqual(item, other)));
  return annotatedLike(left, kept);
}

function multiply(left: LazyValue, right: LazyValue, onKeptTag?: TagListener): LazyValue {
  const a = contentOf(left);
  const b = contentOf(right);
  if (isNumber(a) && isNumber(b)) return exactOr('*', a, b, doubleOf(a) * doubleOf(b));
  if (typeof a === 'string' && isNumber(b)) return repeat(a, doubleOf(b));
  if (typeof b === 'string' && isNumber(a)) return repeat(b, doubleOf(a));
  if (typeName(a) === 'object' && typeName(b) === 'object') return unwind(mergeDeeply(left, right, 0, onKeptTag));
  refuseBoth(left, right, 'cannot be multiplied');
}

function repeat(text: string, times: number): string | null {
  if (!(times >= 0)) return null;
  if (text === '') return text;
  if (text.length * Math.floor(times) > MAX_STRING) fail('Repeat string result too long');
  return text.repeat(times);
}

function* mergeDeeply(
  base: LazyValue,
  overlay: LazyValue,
  depth: number,
  onKeptTag?: TagListener,
): Recursion<LazyValue> {
  if (depth > MAX_NESTING) fail('Object merge too deep');
  const members = read(overlay) as LazyObject;
  let merged = contentOf(base);
  for (const [key, member] of members) {
    const old = memberOf(merged, key) ?? null;
    const areObjects = typeName(old) === 'object' && typeName(member) === 'object';
    merged = withMember(
      merged,
      key,
      areObjects ? yield mergeDeeply(old, member, depth + 1, onKeptTag) : replacing(old, member, onKeptTag),
    );
  }
  return annotatedLike(base, merged);
}

function divide(left: LazyValue, right: LazyValue): LazyValue {
  const a = contentOf(left);
  const b = contentOf(right);
  if (typeof a === 'string' && typeof b === 'string') return splitText(a, b);
  if (!isNumber(a) || !isNumber(b)) refuseBoth(left, right, 'cannot be divided');
  if (doubleOf(b) === 0) refuseBoth(left, right, 'cannot be divided because the divisor is zero');
  return computed(doubleOf(a) / doubleOf(b));
}

/** A double cut to the 64-bit integer that jq takes the remainder of. */
function toInt64(value: number): bigint {
  if (value >= 2 ** 63) return 2n ** 63n - 1n;
  return BigInt(Math.trunc(Math.max(value, -(2 ** 63))));
}

function remainder(left: LazyValue, right: LazyValue): LazyValue {
  const a = contentOf(left);
  const b = contentOf(right);
  if (!isNumber(a) || !isNumber(b)) refuseBoth(left, right, 'cannot be divided (remainder)');
  const x = Math.trunc(doubleOf(a));
  const y = Math.trunc(doubleOf(b));
  if (Number.isNaN(x) || Number.isNaN(y)) return Number.NaN;
  if (y === 0) refuseBoth(left, right, 'cannot be divided (remainder) because the divisor is zero');
  // Adding zero turns -0 into 0.
  if (Number.isSafeInteger(x) && Number.isSafeInteger(y)) return (x % y) + 0;
  return integerResult('%', a, b) ?? computed(Number(toInt64(x) % toInt64(y)));
}

export function negate(value: LazyValue): LazyValue {
  const content = contentOf(value);
  return isNumber(content) ? negateNumber(content) : refuse(value, 'cannot be negated');
}

export const OPERATORS: Operators = {
  '+': add,
  '-': subtract,
  '*': multiply,
  '/': divide,
  '%': remainder,
  '==': isEqual,
  '!=': (left, right) => !isEqual(left, right),
  '<': (left, right) => compare(left, right) < 0,
  '<=': (left, right) => compare(left, right) <= 0,
  '>': (left, right) => compare(left, right) > 0,
  '>=': (left, right) => compare(left, right) >= 0,
};

/** The operators of one filter. With `isDecimal`, fractions are exact too. */
export function operatorsFor(isDecimal: boolean, onKeptTag: TagListener): Operators {
  const usual: Operators = {
    ...OPERATORS,
    '+': (left, right) => add(left, right, onKeptTag),
    '*': (left, right) => multiply(left, right, onKeptTag),
  };
  const exactly =
    (operator: ExactOperator): Operator =>
    (left, right) => {
      const a = contentOf(left);
      const b = contentOf(right);
      const areWhole = Number.isInteger(a) && Number.isInteger(b);
      const applies = !areWhole && isNumber(a) && isNumber(b) && (operator !== '%' || doubleOf(b) !== 0);
      return (applies ? decimalResult(operator, a, b) : undefined) ?? usual[operator](left, right);
    };
  return isDecimal ? { ...usual, '+': exactly('+'), '-': exactly('-'), '*': exactly('*'), '%': exactly('%') } : usual;
}
