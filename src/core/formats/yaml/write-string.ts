// How a string is spelled in printed YAML. Usual strings are settled here, and js-yaml spells the others.

import { COLLECTION_STYLE, DUMP_SCHEMA, type Node, present, SCALAR_STYLE, type ScalarNode } from 'js-yaml';
import { isAmbiguous } from './plain.ts';

/** Longer keys need a question mark before them. */
export const MAX_IMPLICIT_KEY = 1024;

const STANDARD_TAG = 'tag:yaml.org,2002:';
/** Controls other than the line feed, no-break spaces, separators, byte-order marks and lone surrogates. */
const UNUSUAL = /[^\n -~\xa1-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd\u{10000}-\u{10ffff}]/u;
const NOT_ASCII_LINE = /[^ -~]/;
/** An indicator at the start, a space at either end, or what would open a value or a comment. */
const NOT_PLAIN = /^(?:[ ,[\]{}#&*!|>'"%@`]|[-?:](?: |$))|: | #|[ :]$/;
const DOCUMENT_MARKER = /^(?:---|\.\.\.)(?: |$)/;

/** A string that has no line break. `startsLine` says that it stands in the first column. */
export function lineText(text: string, startsLine = false): string {
  if ((NOT_ASCII_LINE.test(text) && UNUSUAL.test(text)) || (text[0] <= ' ' && text.trim() === '') || text[0] > '\u1600')
    return presentItem(stringNode(text));
  const needsQuotes = NOT_PLAIN.test(text) || isAmbiguous(text) || (startsLine && DOCUMENT_MARKER.test(text));
  return needsQuotes ? `'${text.replaceAll("'", "''")}'` : text;
}

/** A key is on one line even if it has line breaks. */
export function keyText(text: string, startsLine = false): string {
  return text.includes('\n') ? doubleQuoted(text) : lineText(text, startsLine);
}

/**
 * A string that has line breaks: a literal block if one can hold it, whose lines stand `indent` from the margin and
 * `step` from their parent. The text has no final line break. `step` is 0 at the root.
 */
export function multilineText(text: string, indent: number, step: number): string {
  const isIndented = /^\n* /.test(text);
  if (UNUSUAL.test(text) || text.trim() === '' || (isIndented && (step < 1 || step > 9))) return doubleQuoted(text);
  const ending = text.endsWith('\n') ? (text.endsWith('\n\n') ? '+' : '') : '-';
  const lines = `\n${ending === '-' ? text : text.slice(0, -1)}`;
  return `|${isIndented ? step : ''}${ending}${lines.replace(/\n(?=[^\n])/g, `\n${' '.repeat(indent)}`)}`;
}

function doubleQuoted(text: string): string {
  return presentItem({ ...stringNode(text), style: SCALAR_STYLE.DOUBLE_QUOTED });
}

function stringNode(value: string): ScalarNode {
  return { kind: 'scalar', tag: `${STANDARD_TAG}str`, tagged: false, style: SCALAR_STYLE.PLAIN, value };
}

function presentItem(item: Node): string {
  const style = COLLECTION_STYLE.BLOCK;
  const contents: Node = { kind: 'sequence', tag: `${STANDARD_TAG}seq`, tagged: false, style, items: [item] };
  return present([{ contents, directives: [] }], { schema: DUMP_SCHEMA, lineWidth: -1 }).slice('- '.length, -1);
}

/** Whether a string reads as itself without quotes, for every reader. */
export function canBePlain(text: string, inFlow: boolean): boolean {
  return !text.includes('\n') && !(inFlow && /[,[\]{}]/.test(text)) && lineText(text, true) === text;
}
