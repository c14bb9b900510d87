import { JsonKnifeError } from '../diagnostics/error.ts';
import { quote, shorten } from '../diagnostics/words.ts';
import { compareNumbers, isFiniteNumber, isWhole, numberText, toDouble } from '../value/number.ts';
import { formatPointer } from '../value/pointer.ts';
import { describeType, isArray, isNumber, isObject, isScalar, type NumberValue, type Value } from '../value/value.ts';
import type { SchemaLocation } from './location.ts';
import type { Pattern } from './node.ts';
import { compileRegex } from './regex.ts';

/** A scalar as it would be written, and a container by its kind. */
export function describeValue(value: Value): string {
  if (!isScalar(value)) return describeType(value);
  if (typeof value === 'string') return quote(value);
  return isNumber(value) ? shorten(numberText(value), 80) : String(value);
}

/** The failure for a keyword whose value has the wrong shape. */
export function misshapen(location: SchemaLocation, wanted: string, hint?: string): JsonKnifeError {
  const isItem = isArray(location.parent?.raw);
  const subject = location.parent
    ? isItem
      ? `an item of ${quote(location.parent.key ?? '')}`
      : quote(location.key)
    : 'the root';
  return new JsonKnifeError(`faulty schema: ${subject} must be ${wanted}, not ${describeValue(location.raw)}`, {
    code: 'invalid-schema',
    place: location.place(),
    pointer: formatPointer(location.path),
    hint,
  });
}

export function readString(location: SchemaLocation): string {
  if (typeof location.raw !== 'string') throw misshapen(location, 'a string');
  return location.raw;
}

export function readBoolean(location: SchemaLocation): boolean {
  if (typeof location.raw !== 'boolean') throw misshapen(location, 'true or false');
  return location.raw;
}

export function readNumber(location: SchemaLocation): NumberValue {
  if (!isNumber(location.raw) || !isFiniteNumber(location.raw)) throw misshapen(location, 'a number');
  return location.raw;
}

export function readPositive(location: SchemaLocation): NumberValue {
  const number = readNumber(location);
  if (compareNumbers(number, 0) <= 0) throw misshapen(location, 'greater than 0');
  return number;
}

export function readCount(location: SchemaLocation): number {
  const { raw } = location;
  if (!isNumber(raw) || !isWhole(raw) || toDouble(raw) < 0) throw misshapen(location, 'a whole number, 0 or more');
  return Math.min(toDouble(raw), Number.MAX_SAFE_INTEGER);
}

export function readItems(location: SchemaLocation, wanted: string): SchemaLocation[] {
  if (!isArray(location.raw)) throw misshapen(location, wanted);
  return location.members();
}

export function readMembers(location: SchemaLocation): SchemaLocation[] {
  if (!isObject(location.raw)) throw misshapen(location, 'an object');
  return location.members();
}

export function readNames(location: SchemaLocation): string[] {
  // YAML reads the key `200` as a string, but the item of `required: [200]` as a number.
  const readName = (item: SchemaLocation): string => (isNumber(item.raw) ? numberText(item.raw) : readString(item));
  return [...new Set(readItems(location, 'an array of property names').map(readName))];
}

export function readPattern(source: string, location: SchemaLocation, part: 'key' | 'value'): Pattern {
  let reason = '';
  for (const flags of ['u', '']) {
    try {
      return { source, regex: compileRegex(source, flags), place: () => location.place(part) };
    } catch (error) {
      reason = (error as Error).message.replace(/^.*: /s, '').toLowerCase();
    }
  }
  throw new JsonKnifeError(`faulty schema: ${quote(source)} is not a regular expression: ${reason}`, {
    code: 'invalid-schema',
    place: location.place(part),
  });
}
