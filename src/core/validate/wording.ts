import { nearest, quote, shorten } from '../diagnostics/words.ts';
import { describeValue } from '../schema/fields.ts';
import type { SchemaType } from '../schema/node.ts';
import { equal } from '../value/equal.ts';
import { Interner } from '../value/interner.ts';
import { isJsonNumber, numberText } from '../value/number.ts';
import { isArray, isNumber, isObject, isScalar, type Value } from '../value/value.ts';
import type { Wanted } from './violation.ts';

const VALUES_LISTED = 12;
const PHRASES_LISTED = 4;

/** `a, b or c`. */
export function joinWords(words: readonly string[], conjunction: 'or' | 'and'): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;
}

export function quoteAll(names: readonly string[], conjunction: 'or' | 'and'): string {
  return joinWords(limited(names, VALUES_LISTED, quote), conjunction);
}

function limited<Item>(items: readonly Item[], limit: number, show: (item: Item) => string = String): string[] {
  const shown = (items.length > limit + 1 ? items.slice(0, limit) : items).map((item) => show(item));
  return shown.length < items.length ? [...shown, `${items.length - limit} more`] : shown;
}

/** A value as JSON, cut to a readable length. */
export function showValue(value: Value, depth = 0): string {
  if (isScalar(value)) return describeValue(value);
  if (depth > 2) return '…';
  if (isArray(value)) return shorten(`[${value.slice(0, 20).map((item) => showValue(item, depth + 1))}]`, 60);
  const members = [...value].slice(0, 20).map(([key, member]) => `${quote(key)}:${showValue(member, depth + 1)}`);
  return shorten(`{${members}}`, 60);
}

/** A pattern as its author reads it, without the doubled backslashes of a JSON string. */
export function showPattern(source: string): string {
  return `/${shorten(source, 120)}/`;
}

function nameOfType(type: SchemaType): string {
  return type === 'null' ? type : `${/^[aio]/.test(type) ? 'an' : 'a'} ${type}`;
}

function describeFound(value: Value, nameType: boolean): string {
  if (nameType && typeof value === 'string') return `the string ${quote(value)}`;
  if (nameType && isNumber(value)) return `the number ${describeValue(value)}`;
  return isScalar(value) || nameType ? describeValue(value) : showValue(value);
}

export function addWanted(all: readonly Wanted[]): Wanted {
  const types = new Set(all.flatMap((wanted) => wanted.types ?? []));
  if (types.has('number')) types.delete('integer');
  const seen = new Interner();
  const values = all.flatMap((wanted) => wanted.values ?? []).filter((value) => seen.size === seen.idOf(value));
  return { types: [...types], values, phrases: [...new Set(all.flatMap((wanted) => wanted.phrases ?? []))] };
}

export function describeWanted({ types = [], values: listed = [], phrases = [] }: Wanted): string {
  // Where any string will do, a list of some says nothing more.
  const values = types.includes('string') ? listed.filter((value) => typeof value !== 'string') : listed;
  const shown = limited(values, VALUES_LISTED, showValue);
  const words = [...shown, ...limited(phrases, PHRASES_LISTED), ...types.map(nameOfType)];
  return words.length === 0 ? 'no value at all' : (values.length > 2 ? 'one of ' : '') + joinWords(words, 'or');
}

/** `expected a string, found the number 7`, with advice when the mistake is a familiar one. */
export function expectedButFound(wanted: Wanted, found: Value): string {
  const { types = [], values = [] } = wanted;
  const hasOtherType = types.length > 0 || values.every((value) => isScalar(value) !== isScalar(found));
  const advice = adviceFor(wanted, found);
  const message = `expected ${describeWanted(wanted)}, found ${describeFound(found, hasOtherType && types.length + values.length > 0)}`;
  return advice ? `${message}; ${advice}` : message;
}

function adviceFor({ types = [], values = [] }: Wanted, found: Value): string | undefined {
  if (isObject(found) || isArray(found) || found === null) return undefined;
  if (typeof found !== 'string') {
    const text = isNumber(found) ? numberText(found) : String(found);
    return types.includes('string') || values.includes(text) ? 'put it in quotes to make it a string' : undefined;
  }
  const isWantedNumber =
    isJsonNumber(found) && (types.includes('number') || (types.includes('integer') && /^-?\d+$/.test(found)));
  const isWantedBoolean = types.includes('boolean') && (found === 'true' || found === 'false');
  const isWantedValue = values.some(
    (value) => isScalar(value) && typeof value !== 'string' && equal(showValue(value), found),
  );
  if (isWantedNumber || isWantedBoolean || isWantedValue) return 'write it without quotes';
  if (types.includes('boolean') && /^(?:yes|no|on|off|true|false)$/i.test(found)) return 'write true or false';
  const names = values.filter((value) => typeof value === 'string');
  const begins = (long: string, short: string): boolean => short.length > 2 && long.startsWith(short);
  const completions = names.filter((name) => begins(name, found) || begins(found, name));
  const close =
    values.length > 1 ? (nearest(found, names) ?? (completions.length === 1 ? completions[0] : undefined)) : undefined;
  return close === undefined ? undefined : `did you mean ${quote(close)}?`;
}
