import { isFiniteNumber, toDecimal } from '../value/number.ts';
import type { NumberValue } from '../value/value.ts';

/** Whether `value` is a whole multiple of the positive `divisor`, worked out in decimal: 4.35 is one of 0.01. */
export function isMultipleOf(value: NumberValue, divisor: NumberValue): boolean {
  if (Number.isSafeInteger(value) && Number.isSafeInteger(divisor))
    return (value as number) % (divisor as number) === 0;
  if (!isFiniteNumber(value)) return false;
  const [dividend, step] = [toDecimal(value), toDecimal(divisor)];
  if (dividend.digits === '') return true;
  const shift = dividend.exponent - step.exponent;
  if (shift < 0n) return false;
  // Further tens add only twos and fives, and the step has fewer than four of each per digit.
  const enough = BigInt(4 * step.digits.length);
  return (BigInt(dividend.digits) * 10n ** (shift < enough ? shift : enough)) % BigInt(step.digits) === 0n;
}
