import { numberText } from '../../value/number.ts';
import { isArray, isNumber, isObject, type Value } from '../../value/value.ts';

/** Runs of letters, marks and digits of any script, with the case that they had. */
export type Words = readonly string[];

const SYMBOLS: Readonly<Record<string, string>> = {
  ' ': 'space',
  '!': 'not',
  '"': 'quote',
  '#': 'hash',
  $: 'dollar',
  '%': 'percent',
  '&': 'and',
  "'": 'apostrophe',
  '(': 'open',
  ')': 'close',
  '*': 'star',
  '+': 'plus',
  ',': 'comma',
  '-': 'minus',
  '.': 'dot',
  '/': 'slash',
  ':': 'colon',
  ';': 'semicolon',
  '<': 'less',
  '=': 'equal',
  '>': 'greater',
  '?': 'question',
  '@': 'at',
  '\\': 'backslash',
  '^': 'caret',
  _: 'underscore',
  '`': 'backtick',
  '|': 'bar',
  '~': 'tilde',
};

const RUN = /[\p{L}\p{Nd}][\p{L}\p{Mn}\p{Mc}\p{Nd}]*/gu;
const HUMP = /(?<=[\p{Ll}\p{Nd}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u;
const ASCII_RUN = /[A-Za-z0-9]+/g;
const ASCII_HUMP = /(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/;
const NOT_ASCII = /[^ -~]/;

/** `parseHTTPHeader_v2` has parse, HTTP, Header and v2. Text with no letter or digit has none. */
export function splitWords(text: string): string[] {
  // Compiling the Unicode classes takes longer than naming a whole schema does.
  if (!NOT_ASCII.test(text))
    return (text.replace(/(?<=\w)'(?=\w)/g, '').match(ASCII_RUN) ?? []).flatMap((run) => run.split(ASCII_HUMP));
  return (text.normalize('NFKC').match(RUN) ?? []).flatMap((run) => run.split(HUMP));
}

/** Never empty: text made of symbols alone is spelled out. */
export function wordsOf(text: string): string[] {
  const words = splitWords(text);
  return words.length > 0 ? words : spellOut(text);
}

/** The words with the symbols among them, to tell `a-b` from `a_b` and `C` from `C++`. */
export function spellOut(text: string): string[] {
  const words = (text.match(/[\p{L}\p{Nd}][\p{L}\p{Mn}\p{Mc}\p{Nd}]*|./gsu) ?? []).flatMap((piece) => {
    const inner = splitWords(piece);
    return inner.length > 0 ? inner : (SYMBOLS[piece] ?? `u${piece.codePointAt(0)?.toString(16)}`);
  });
  return words.length > 0 ? words : ['empty'];
}

/** For naming an enum's constant. */
export function wordsOfValue(value: Value): string[] {
  if (isNumber(value)) return spellOut(numberText(value));
  if (isArray(value)) return ['array'];
  return isObject(value) ? ['object'] : wordsOf(String(value));
}

const SINGULAR_ENDINGS: readonly (readonly [RegExp, string])[] = [
  [/(?<=(?:cook|mov|cach|nich)i?e)s$/i, ''],
  [/(?<=[a-z]{2})ies$/, 'y'],
  [/(?<=ch|sh|ss|x|alias|status)es$/i, ''],
  [/(?<=[A-Za-z]{2}[^isu])s$/, ''],
];
const NOT_PLURAL = /^(?:alias|always|analytics|canvas|cors|https|kubernetes|news|series|species)$/i;

/** The words with the last one in the singular, if it is a regular English plural. */
export function singular(words: Words): Words | undefined {
  const last = words.at(-1) ?? '';
  const rule = NOT_PLURAL.test(last) ? undefined : SINGULAR_ENDINGS.find(([ending]) => ending.test(last));
  return rule && [...words.slice(0, -1), last.replace(...rule)];
}

export function capitalize(word: string): string {
  const [first = ''] = word;
  return first.toUpperCase() + word.slice(first.length);
}

/** It may start with a digit or with a letter that has no upper case; each language has its own cure for that. */
export function pascalCase(words: Words): string {
  return words.map(capitalize).join('');
}

export function camelCase([first = '', ...rest]: Words): string {
  return first.toLowerCase() + pascalCase(rest);
}

/** The literal words of a pattern: `^x-` has `x`, and `^[0-9]{3}$` has none. */
export function patternWords(source: string): Words {
  const words = splitWords(source.replace(/\\[pP]\{.*?\}|\\.|\[.*?\]|\{.*?\}/g, ' ')).slice(0, 4);
  return words.length > 0 ? words : ['pattern'];
}
