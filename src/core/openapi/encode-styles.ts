import type { SchemaNode } from '../schema/node.ts';
import { isArray, isObject, isScalar, type Value } from '../value/value.ts';
import { DELIMITERS, innerDelimiter, type StyledField } from './decode-styles.ts';
import { valueText } from './text-values.ts';
import { kindsOf } from './value-kinds.ts';

export type Escape = (text: string) => string;
export type NamedText = readonly [name: string, text: string];

function itemTexts(schema: SchemaNode | undefined, list: readonly Value[]): string[] {
  const { items } = kindsOf(schema);
  const delimiter = innerDelimiter(items);
  return list.map((item) => (delimiter && isArray(item) ? itemTexts(items, item).join(delimiter) : valueText(item)));
}

function encodeDelimited(field: StyledField, value: Value, delimiter: string, escaped: Escape): string {
  const between = ',.'.includes(delimiter) ? delimiter : escaped(delimiter);
  const piece = (text: string): string => (delimiter === '.' ? escaped(text).replaceAll('.', '%2E') : escaped(text));
  if (isArray(value)) return itemTexts(field.schema, value).map(piece).join(between);
  if (!isObject(value)) return escaped(valueText(value));
  const members = Array.from(value, ([name, member]) => [piece(name), piece(valueText(member))]);
  return members.map((member) => member.join(field.explode ? '=' : between)).join(between);
}

/** A parameter as it stands in a path or a header. */
export function encodeText(field: StyledField, value: Value, escaped: Escape): string {
  const { style, explode } = field;
  if (style === 'label') return `.${encodeDelimited(field, value, explode ? '.' : ',', escaped)}`;
  if (style !== 'matrix') return encodeDelimited(field, value, DELIMITERS[style] ?? ',', escaped);
  return encodePairs(field, value, escaped)
    .map(([name, text]) => (text === '' ? `;${name}` : `;${name}=${text}`))
    .join('');
}

/** A parameter as the escaped pairs of a query, a form or a cookie. */
export function encodePairs(field: StyledField, value: Value, escaped: Escape): NamedText[] {
  const { name, style, explode } = field;
  const repeated = (key: string, member: Value): NamedText[] =>
    (isArray(member) ? member : [member]).map((item) => [escaped(key), escaped(valueText(item))]);
  const nested = (key: string, member: Value): NamedText[] => {
    if (isScalar(member)) return repeated(key, member);
    return [...member.entries()].flatMap(([inner, item]) => nested(`${key}[${inner}]`, item));
  };
  if (style === 'deepObject') return nested(name, value);
  if (!explode) return [[escaped(name), encodeDelimited(field, value, DELIMITERS[style] ?? ',', escaped)]];
  return isObject(value) ? [...value].flatMap(([key, member]) => repeated(key, member)) : repeated(name, value);
}

export function joinPairs(pairs: readonly NamedText[], separator = '&'): string {
  return pairs.map(([name, text]) => `${name}=${text}`).join(separator);
}
