import { SCALAR_STYLE } from 'js-yaml';
import { isJsonNumber, numberFromText } from '../../value/number.ts';
import { ExactNumber, isNumber, type NumberValue, type Scalar } from '../../value/value.ts';
import { type ScalarNode, STANDARD_TAG } from './syntax.ts';

const WORDS = new Map<string, Scalar>([
  ...['', '~', 'null', 'Null', 'NULL'].map((word) => [word, null] as const),
  ...['true', 'True', 'TRUE'].map((word) => [word, true] as const),
  ...['false', 'False', 'FALSE'].map((word) => [word, false] as const),
]);
const DECIMAL = /^([-+]?)(?=\.?\d)(\d*)(\.\d*)?([eE][-+]?\d+)?$/;
const INTEGER = /^(?:[-+]?\d+|0o[0-7]+|0x[\da-fA-F]+)$/;

/** What an unquoted scalar means under the YAML 1.2 core schema. */
export function resolvePlain(text: string): Scalar {
  const word = text.length <= 5 ? WORDS.get(text) : undefined;
  if (word !== undefined) return word;
  return text[0] <= '9' ? (resolveNumber(text) ?? text) : text;
}

function resolveNumber(text: string): NumberValue | undefined {
  if (isJsonNumber(text)) return numberFromText(text);
  const parts = DECIMAL.exec(text);
  if (parts) {
    const [, sign, whole, fraction = '', exponent = ''] = parts;
    const digits = whole.replace(/^0+/, '') || '0';
    return new ExactNumber(
      `${sign === '-' ? sign : ''}${digits}${fraction === '.' ? '.0' : fraction}${exponent}`,
      text,
    );
  }
  if (INTEGER.test(text)) return new ExactNumber(BigInt(text).toString(), text);
  if (/^[-+]?\.(?:inf|Inf|INF)$/.test(text)) return text[0] === '-' ? -Infinity : Infinity;
  return /^\.(?:nan|NaN|NAN)$/.test(text) ? Number.NaN : undefined;
}

const TAG_TESTS = new Map<string, (value: Scalar, text: string) => boolean>([
  [`${STANDARD_TAG}null`, (value) => value === null],
  [`${STANDARD_TAG}bool`, (value) => typeof value === 'boolean'],
  [`${STANDARD_TAG}int`, (_value, text) => INTEGER.test(text)],
  [`${STANDARD_TAG}float`, (value) => isNumber(value)],
]);
const TEXT_TAGS = new Set(['!', `${STANDARD_TAG}str`, `${STANDARD_TAG}binary`, `${STANDARD_TAG}timestamp`]);

/** A scalar's value, or undefined when its text does not fit its tag. */
export function scalarValue({ text, tag, style }: ScalarNode): Scalar | undefined {
  if (tag) {
    if (TEXT_TAGS.has(tag.name)) return text;
    const fits = TAG_TESTS.get(tag.name);
    if (fits) {
      const value = resolvePlain(text);
      return fits(value, text) ? value : undefined;
    }
  }
  return style === SCALAR_STYLE.PLAIN ? resolvePlain(text) : text;
}

const CARRIED_TAGS = new Set([
  '!',
  ...TAG_TESTS.keys(),
  ...['str', 'seq', 'map', 'merge'].map((name) => STANDARD_TAG + name),
]);

/** Whether a value says all that this tag does. */
export function isCarriedTag(name: string): boolean {
  return CARRIED_TAGS.has(name);
}
