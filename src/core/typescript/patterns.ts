import type ts from 'typescript-compiler';
import type { TypeScriptApi } from './project.ts';

const ANY_TEXT = '[\\s\\S]*';
const NUMBER_TEXT = '[-+]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][-+]?\\d+)?';
const INTEGER_TEXT = '-?(?:0|[1-9]\\d*)';
const CASE_PATTERNS: Readonly<Record<string, string>> = {
  Uppercase: '\\P{Ll}*',
  Lowercase: '\\P{Lu}*',
  Capitalize: `(?:\\P{Ll}${ANY_TEXT})?`,
  Uncapitalize: `(?:\\P{Lu}${ANY_TEXT})?`,
};

/** The keys that `[key: number]` covers, which are those that JavaScript prints for a number. */
export const NUMERIC_KEY = `^(?!-0$)${INTEGER_TEXT}(?:\\.\\d*[1-9])?$`;

/** The pattern of a template literal type, or of one such as `Uppercase<string>`. */
export function patternOf(ts: TypeScriptApi, type: ts.Type): string {
  let body = bodyOf(ts, type);
  body = body.startsWith(ANY_TEXT) ? body.slice(ANY_TEXT.length) : `^${body}`;
  return body.endsWith(ANY_TEXT) ? body.slice(0, -ANY_TEXT.length) : `${body}$`;
}

function bodyOf(ts: TypeScriptApi, type: ts.Type): string {
  if (type.flags & ts.TypeFlags.TemplateLiteral) {
    const { texts, types } = type as ts.TemplateLiteralType;
    const holes = types.map((hole) => bodyOf(ts, hole));
    return texts.map((text, index) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') + (holes[index] ?? '')).join('');
  }
  if (type.isIntersection()) return bodyOf(ts, type.types.find(({ flags }) => !(flags & ts.TypeFlags.Object)) ?? type);
  if (type.flags & ts.TypeFlags.StringMapping) return CASE_PATTERNS[type.symbol.name] ?? ANY_TEXT;
  if (type.flags & ts.TypeFlags.NumberLike) return NUMBER_TEXT;
  return type.flags & ts.TypeFlags.BigIntLike ? INTEGER_TEXT : ANY_TEXT;
}
