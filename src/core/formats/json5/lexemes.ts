// The words of JSON5, and the values that they stand for.
import { numberFromText } from '../../value/number.ts';
import type { NumberValue } from '../../value/value.ts';

/** A string in either kind of quotes, a comment, or a bare word or number. It takes the text to be well formed. */
export const LITERAL_OR_COMMENT =
  /"[^"\\]*(?:\\[\s\S][^"\\]*)*"|'[^'\\]*(?:\\[\s\S][^'\\]*)*'|\/\/.*|\/\*[\s\S]*?\*\/|[^\s"'/{}[\],:]+/g;

export const IDENTIFIER = /^[$_\p{L}\p{Nl}][$_\p{L}\p{Nl}\p{Mn}\p{Mc}\p{Nd}\p{Pc}\u200c\u200d]*$/u;

const DECIMAL = /^([-+]?)(?=\.?\d)(0|[1-9]\d*)?(?:\.(\d*))?([eE][-+]?\d+)?$/;
const HEXADECIMAL = /^([-+]?)(0[xX][\da-fA-F]+)$/;

/** `+1`, `.5` and `0x1F` become `1`, `0.5` and `31`; a number that JSON has too keeps its spelling. */
export function numberOf(word: string): NumberValue | undefined {
  const decimal = DECIMAL.exec(word);
  if (decimal) {
    const [, sign, whole = '0', fraction, exponent = ''] = decimal;
    return numberFromText(`${sign === '-' ? sign : ''}${whole}${fraction ? `.${fraction}` : ''}${exponent}`);
  }
  const hexadecimal = HEXADECIMAL.exec(word);
  if (hexadecimal) return numberFromText(`${hexadecimal[1] === '-' ? '-' : ''}${BigInt(hexadecimal[2])}`);
  return /^[-+]?(?:Infinity|NaN)$/.test(word) ? Number(word) : undefined;
}

const NAMED_ESCAPES: Readonly<Record<string, string>> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  0: '\0',
};
const ESCAPE = /\\(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|\r\n|[\s\S])/g;

/** The text that the inside of a string stands for. Its escapes are valid. */
export function unescaped(content: string): string {
  return content.replace(ESCAPE, (sequence) => {
    if (/^\\[ux]/.test(sequence)) return String.fromCharCode(Number.parseInt(sequence.slice(2), 16));
    return /[\r\n\u2028\u2029]/.test(sequence) ? '' : (NAMED_ESCAPES[sequence[1]] ?? sequence[1]);
  });
}
