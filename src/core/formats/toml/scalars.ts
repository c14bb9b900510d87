// The numbers, dates and keys of TOML.
import { numberFromText } from '../../value/number.ts';
import type { NumberValue } from '../../value/value.ts';

export const BARE_KEY = /^[\w-]+$/;

const DECIMAL = /^[-+]?(?:0|[1-9](?:_?\d)*)(?:\.\d(?:_?\d)*)?(?:[eE][-+]?\d(?:_?\d)*)?$/;
const PREFIXED = /^0(?:x[\da-fA-F](?:_?[\da-fA-F])*|o[0-7](?:_?[0-7])*|b[01](?:_?[01])*)$/;

/** `+1`, `1_000` and `0x1F` become `1`, `1000` and `31`; a number that JSON has too keeps its spelling. */
export function numberOf(word: string): NumberValue | undefined {
  if (DECIMAL.test(word))
    return numberFromText(word[0] === '+' || word.includes('_') ? word.replace(/^\+|_/g, '') : word);
  if (PREFIXED.test(word)) return numberFromText(String(BigInt(word.replaceAll('_', ''))));
  if (/^[-+]?nan$/.test(word)) return Number.NaN;
  return /^[-+]?inf$/.test(word) ? Number(word.replace('inf', 'Infinity')) : undefined;
}

const TIME = String.raw`(?:[01]\d|2[0-3]):[0-5]\d(?::(?:[0-5]\d|60)(?:\.\d+)?)?`;
const OFFSET = String.raw`[Zz]|[-+](?:[01]\d|2[0-3]):[0-5]\d`;
const DATE_OR_TIME = new RegExp(
  String.raw`^(?:(\d{4})-(0[1-9]|1[0-2])-(\d\d)(?:[Tt ]${TIME}(?:${OFFSET})?)?|${TIME})$`,
);
const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

export function isDateOrTime(text: string): boolean {
  const parts = DATE_OR_TIME.exec(text);
  if (!parts || parts[1] === undefined) return parts !== null;
  const [year, month, day] = [Number(parts[1]), Number(parts[2]), Number(parts[3])];
  const isLeapDay = month === 2 && day === 29 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return isLeapDay || (day >= 1 && day <= MONTH_LENGTHS[month - 1]);
}

/** TOML 1.0 has no time without seconds. */
export function withSeconds(dateOrTime: string): string {
  return dateOrTime.replace(/^(?:\d{4}-\d\d-\d\d.)?\d\d:\d\d(?!:)/, '$&:00');
}
