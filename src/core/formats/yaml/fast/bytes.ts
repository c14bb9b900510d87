// Tables that let the scanner pass over all the bytes that the grammar does not name, with one look-up each.

import type { Bytes } from '../../../platform/platform.ts';

function tableOf(characters: string): Uint8Array {
  const table = new Uint8Array(256);
  for (const character of characters) table[character.charCodeAt(0)] = 1;
  return table;
}

/** Controls, and the first bytes of the characters that YAML forbids or that are a byte-order mark. */
function stopsAt(characters: string): Uint8Array {
  return tableOf(`${characters}\x7f\xc2\xef`).fill(1, 0, 0x20);
}

export const STOPS_IN_LINE = stopsAt('');
export const STOPS_IN_PLAIN = stopsAt(':#"\\');
export const STOPS_IN_FLOW_PLAIN = stopsAt(':#"\\,[]{}');
export const STOPS_IN_QUOTES = stopsAt('\'"\\');
export const STOPS_IN_COPY = stopsAt(":#'").fill(1, 0x80);
export const IS_BLANK = tableOf(' \r\n');
export const IS_LINE_END = tableOf('\r\n');
export const IS_FLOW_INDICATOR = tableOf(',[]{}');
export const CANNOT_START_PLAIN = tableOf(' \r\n#&*!|>\'"%@`,[]{}?:');
export const IS_SIMPLE_ESCAPE = tableOf('0abt\tnvfre "/\\N_LP');

const STARTS_LIKE_A_NUMBER = tableOf('0123456789+-._~=<');
const WORD_STARTS = new Set(
  ['ye', 'no', 'nu', 'on', 'of', 'tr', 'fa'].map((letters) => (letters.charCodeAt(0) << 8) | letters.charCodeAt(1)),
);
const LOWER_CASE = 0x20;

/** False only for text that `isAmbiguous` would pass, and that is a string in every version. */
export function mayBeTyped(bytes: Bytes, start: number, end: number): boolean {
  const first = bytes[start];
  if (STARTS_LIKE_A_NUMBER[first] === 1 || end - start === 1) return true;
  return end - start <= 5 && WORD_STARTS.has(((first | LOWER_CASE) << 8) | bytes[start + 1] | LOWER_CASE);
}

/** Whether the character that starts with 0xc2 or 0xef at an offset is printable, and no byte-order mark. */
export function isPrintableAt(bytes: Bytes, at: number): boolean {
  if (bytes[at] === 0xc2) return bytes[at + 1] >= 0xa0;
  if (bytes[at] !== 0xef) return false;
  return bytes[at + 1] === 0xbf ? bytes[at + 2] < 0xbe : bytes[at + 1] !== 0xbb || bytes[at + 2] !== 0xbf;
}
