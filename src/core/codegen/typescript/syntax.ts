import { escapeControls } from '../../diagnostics/words.ts';
import { numberText, toDouble } from '../../value/number.ts';
import { isArray, isNumber, isObject, type Value } from '../../value/value.ts';

export const LINE_WIDTH = 100;

const PLAIN_KEY = /^[A-Za-z_$][\w$]*$/;

export function isPlainKey(key: string): boolean {
  return PLAIN_KEY.test(key);
}

/** Safe inside a comment too, which is where JSDoc has its types. */
export function stringLiteral(text: string): string {
  return escapeControls(JSON.stringify(text)).replaceAll('*/', '*\\/');
}

export function propertyKey(key: string): string {
  return isPlainKey(key) ? key : stringLiteral(key);
}

export function memberAccess(owner: string, key: string): string {
  return isPlainKey(key) ? `${owner}.${key}` : `${owner}[${stringLiteral(key)}]`;
}

/** The type whose only value is this one. For a scalar it is also the expression. */
export function literalType(value: Value): string {
  if (typeof value === 'string') return stringLiteral(value);
  if (isNumber(value)) return Number.isFinite(toDouble(value)) ? numberText(value) : 'number';
  if (isArray(value)) return `[${value.map(literalType).join(', ')}]`;
  if (!isObject(value)) return String(value);
  const members = Array.from(value, ([key, member]) => `${propertyKey(key)}: ${literalType(member)}`);
  return members.length > 0 ? `{ ${members.join('; ')} }` : 'Record<string, never>';
}

export function indent(text: string): string {
  return `  ${text.replaceAll('\n', '\n  ')}`;
}

export function block(members: readonly string[]): string {
  return members.length > 0 ? `{\n${indent(members.join('\n'))}\n}` : '{}';
}
