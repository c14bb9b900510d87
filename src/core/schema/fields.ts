import { Failure } from '../report/failure.ts';
import { quote, shorten } from '../report/words.ts';
import { compareNumbers, isFiniteNumber, isWhole, numberText, toDouble } from '../value/number.ts';
import { describeType, isArray, isNumber, isObject, isScalar, type NumberValue, type Value } from '../value/value.ts';
import type { Pattern } from './node.ts';
import type { Site } from './site.ts';

/** A scalar as it would be written, and a container by its kind. */
export function describeValue(value: Value): string {
  if (!isScalar(value)) return describeType(value);
  if (typeof value === 'string') return quote(value);
  return isNumber(value) ? shorten(numberText(value), 80) : String(value);
}

/** The failure for a keyword whose value has the wrong shape. */
export function misshapen(site: Site, wanted: string, hint?: string): Failure {
  const isItem = isArray(site.parent?.raw);
  const subject = site.parent ? (isItem ? `an item of ${quote(site.parent.key ?? '')}` : quote(site.key)) : 'the root';
  return new Failure(`faulty schema: ${subject} must be ${wanted}, not ${describeValue(site.raw)}`, {
    place: site.place(),
    hint,
  });
}

export function readString(site: Site): string {
  if (typeof site.raw !== 'string') throw misshapen(site, 'a string');
  return site.raw;
}

export function readBoolean(site: Site): boolean {
  if (typeof site.raw !== 'boolean') throw misshapen(site, 'true or false');
  return site.raw;
}

export function readNumber(site: Site): NumberValue {
  if (!isNumber(site.raw) || !isFiniteNumber(site.raw)) throw misshapen(site, 'a number');
  return site.raw;
}

export function readPositive(site: Site): NumberValue {
  const number = readNumber(site);
  if (compareNumbers(number, 0) <= 0) throw misshapen(site, 'greater than 0');
  return number;
}

export function readCount(site: Site): number {
  const { raw } = site;
  if (!isNumber(raw) || !isWhole(raw) || toDouble(raw) < 0) throw misshapen(site, 'a whole number, 0 or more');
  return Math.min(toDouble(raw), Number.MAX_SAFE_INTEGER);
}

export function readItems(site: Site, wanted: string): Site[] {
  if (!isArray(site.raw)) throw misshapen(site, wanted);
  return site.members();
}

export function readMembers(site: Site): Site[] {
  if (!isObject(site.raw)) throw misshapen(site, 'an object');
  return site.members();
}

export function readNames(site: Site): string[] {
  // YAML reads the key `200` as a string, but the item of `required: [200]` as a number.
  const readName = (item: Site): string => (isNumber(item.raw) ? numberText(item.raw) : readString(item));
  return [...new Set(readItems(site, 'an array of property names').map(readName))];
}

export function readPattern(source: string, site: Site, part: 'key' | 'value'): Pattern {
  let reason = '';
  for (const flags of ['u', '']) {
    try {
      return { source, regex: new RegExp(source, flags), place: () => site.place(part) };
    } catch (error) {
      reason = (error as Error).message.replace(/^.*: /s, '').toLowerCase();
    }
  }
  throw new Failure(`faulty schema: ${quote(source)} is not a regular expression: ${reason}`, {
    place: site.place(part),
  });
}
