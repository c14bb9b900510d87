import { JsonKnifeError } from '../../diagnostics/error.ts';
import { type Reporter, stepCounter } from '../../diagnostics/reporter.ts';
import {
  describeType,
  isArray,
  isObject,
  type LazyObject,
  type LazyValue,
  open,
  openObject,
} from '../../value/value.ts';
import type { FormatWriter, OutputStyle, TextSink } from '../definition.ts';
import { EVERY_CHARACTER, escaped, inlineText, keyText, pairCount, tablesIn } from './spelling.ts';

/** A longer array gets a line for each item, and a longer table dotted keys. */
export const LINE_WIDTH = 100;

export function rootTable(value: LazyValue): LazyObject {
  const table = openObject(value);
  if (table) return table;
  throw new JsonKnifeError(`the root is ${describeType(value)}, but a TOML document must be a table`, {
    code: 'unrepresentable',
    pointer: '',
  });
}

/** Keys keep their order, so a table that comes before a plain value is written inline or as dotted keys. */
export function tomlWriter(sink: TextSink, style: OutputStyle, { progress }: Reporter): FormatWriter {
  const step = stepCounter(progress);
  const indent = style.indent || '    ';
  let isFirst = true;
  const writeLine = (line: string, above = ''): void => {
    step();
    sink(`${isFirst ? '' : above}${line}\n`);
    isFirst = false;
  };

  const writePair = (key: string, lazy: LazyValue): void => {
    const value = open(lazy);
    const line = `${key} = ${inlineText(lazy)}`;
    if (typeof value === 'string' && /\n./s.test(value)) {
      writeLine(`${key} = """\n${escaped(value, EVERY_CHARACTER, true)}"""`);
    } else if (line.length > LINE_WIDTH && isArray(value) && value.length > 0) {
      writeLine(`${key} = [\n${value.map((item) => `${indent}${inlineText(item)},\n`).join('')}]`);
    } else if (line.length > LINE_WIDTH && isObject(value) && value.size > 0) {
      for (const [name, member] of value) writePair(`${key}.${keyText(name)}`, member);
    } else writeLine(line);
  };

  const writeTable = (table: LazyObject, path: string, isItem: boolean): void => {
    let pairs = pairCount(table);
    if (isItem) writeLine(`[[${path}]]`, '\n');
    else if (path !== '' && (pairs > 0 || table.size === 0)) writeLine(`[${path}]`, '\n');
    for (const [name, member] of table) {
      if (pairs-- > 0) {
        writePair(keyText(name), member);
        continue;
      }
      const items = tablesIn(member);
      const inner = `${path}${path && '.'}${keyText(name)}`;
      for (const item of items ?? [member]) writeTable(rootTable(item), inner, items !== undefined);
    }
  };

  return { write: (value) => writeTable(rootTable(value), '', false), end: () => {} };
}
