import { JsonKnifeError } from '../diagnostics/error.ts';
import { quote, shorten } from '../diagnostics/words.ts';
import { compareNumbers, isFiniteNumber, isWhole, numberText, toDouble } from '../value/number.ts';
import { describeType, isArray, isNumber, isObject, isScalar, type NumberValue, type Value } from '../value/value.ts';
import type { SchemaLocation } from './location.ts';
import type { Pattern } from './node.ts';

/** A scalar as it would be written, and a container by its kind. */
export function describeValue(value: Value): string {
  if (!isScalar(value)) return describeType(value);
  if (typeof value === 'string') return quote(value);
  return isNumber(value) ? shorten(numberText(value), 80) : String(value);
}

/** The failure for a keyword whose value has the wrong shape. */
export function misshapen(site: SchemaLocation, wanted: string, hint?: string): JsonKnifeError {
  const isItem = isArray(site.parent?.raw);
  const subject = site.parent ? (isItem ? `an item of ${quote(site.parent.key ?? '')}` : quote(site.key)) : 'the root';
  return new JsonKnifeError(`faulty schema: ${subject} must be ${wanted}, not ${describeValue(site.raw)}`, {
    place: site.place(),
    hint,
  });
}

export function readString(site: SchemaLocation): string {
  if (typeof site.raw !== 'string') throw misshapen(site, 'a string');
  return site.raw;
}

export function readBoolean(site: SchemaLocation): boolean {
  if (typeof site.raw !== 'boolean') throw misshapen(site, 'true or false');
  return site.raw;
}

export function readNumber(site: SchemaLocation): NumberValue {
  if (!isNumber(site.raw) || !isFiniteNumber(site.raw)) throw misshapen(site, 'a number');
  return site.raw;
}

export function readPositive(site: SchemaLocation): NumberValue {
  const number = readNumber(site);
  if (compareNumbers(number, 0) <= 0) throw misshapen(site, 'greater than 0');
  return number;
}

export function readCount(site: SchemaLocation): number {
  const { raw } = site;
  if (!isNumber(raw) || !isWhole(raw) || toDouble(raw) < 0) throw misshapen(site, 'a whole number, 0 or more');
  return Math.min(toDouble(raw), Number.MAX_SAFE_INTEGER);
}

export function readItems(site: SchemaLocation, wanted: string): SchemaLocation[] {
  if (!isArray(site.raw)) throw misshapen(site, wanted);
  return site.members();
}

export function readMembers(site: SchemaLocation): SchemaLocation[] {
  if (!isObject(site.raw)) throw misshapen(site, 'an object');
  return site.members();
}

export function readNames(site: SchemaLocation): string[] {
  // YAML reads the key `200` as a string, but the item of `required: [200]` as a number.
  const readName = (item: SchemaLocation): string => (isNumber(item.raw) ? numberText(item.raw) : readString(item));
  return [...new Set(readItems(site, 'an array of property names').map(readName))];
}

export function readPattern(source: string, site: SchemaLocation, part: 'key' | 'value'): Pattern {
  let reason = '';
  for (const flags of ['u', '']) {
    try {
      return { source, regex: new RegExp(source, flags), place: () => site.place(part) };
    } catch (error) {
      reason = (error as Error).message.replace(/^.*: /s, '').toLowerCase();
    }
  }
  throw new JsonKnifeError(`faulty schema: ${quote(source)} is not a regular expression: ${reason}`, {
    place: site.place(part),
  });
}
