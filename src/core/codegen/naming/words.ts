import { numberText } from '../../value/number.ts';
import { isArray, isNumber, isObject, type Value } from '../../value/value.ts';
import { singular, splitWords, type Words } from '../../value/words.ts';

export { singular, splitWords, type Words };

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

export function capitalize(word: string): string {
  const length = (word.codePointAt(0) ?? 0) > 0xffff ? 2 : 1;
  return word.slice(0, length).toUpperCase() + word.slice(length);
}

/** The name may start with a digit or with a letter that has no upper case. Each language corrects that in its own way. */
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
