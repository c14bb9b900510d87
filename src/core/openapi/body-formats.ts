// Reads and writes bodies in YAML, TOML and CSV, and writes the items of a list one after another.

import { JsonKnifeError } from '../diagnostics/error.ts';
import { SILENT } from '../diagnostics/reporter.ts';
import { count, quote } from '../diagnostics/words.ts';
import { CellWriter } from '../formats/csv/cells.ts';
import { formatOfMediaType } from '../formats/detect.ts';
import type { Format } from '../formats/document.ts';
import { stringify } from '../formats/json/write.ts';
import { FORMAT_TABLE } from '../formats/table.ts';
import { ValueWriter } from '../formats/writer.ts';
import { Bytes } from '../platform/platform.ts';
import type { SchemaNode } from '../schema/node.ts';
import { CellReader } from '../validate/cells.ts';
import type { Validator } from '../validate/validator.ts';
import { describeType, isObject, type Value } from '../value/value.ts';
import { isJsonType } from './media-types.ts';
import type { Operation } from './model.ts';
import { isSequenceType, writeSequence } from './sequences.ts';
import { MalformedText } from './text-values.ts';
import { kindsOf, mayBe } from './value-kinds.ts';

export type BodyFormat = Extract<Format, 'yaml' | 'toml' | 'csv' | 'tsv'>;

export function bodyFormatOf(contentType: string): BodyFormat | undefined {
  const format = formatOfMediaType(contentType);
  return format === 'yaml' || format === 'toml' || format === 'csv' || format === 'tsv' ? format : undefined;
}

/** These formats are decoded only where the body may also be JSON. Elsewhere they are files, which a handler gets as bytes. */
export function readsFormats({ request }: Operation): boolean {
  return [...(request?.content.keys() ?? [])].some(isJsonType);
}

export function isTableType(contentType: string): boolean {
  const format = bodyFormatOf(contentType);
  return format === 'csv' || format === 'tsv';
}

/** Reads a body in one of these formats. A table is the list of its rows, whose cells get their columns' types. */
export function parseFormat(
  validator: Validator,
  schema: SchemaNode | undefined,
  format: BodyFormat,
  text: string,
): Value {
  const { title, hasCells, parse } = FORMAT_TABLE[format];
  let values: Value[];
  try {
    values = parse({ name: 'body', bytes: Bytes.from(text) }, { strict: true, warn: SILENT.warn }).map(
      ({ value }) => value,
    );
  } catch (error) {
    if (!(error instanceof JsonKnifeError)) throw error;
    const where = error.line === undefined ? '' : ` at line ${error.line}, column ${error.column}`;
    throw new MalformedText(`malformed ${title}${where}: ${error.message}`);
  }
  if (hasCells) return schema ? new CellReader(validator).read(schema, values, true) : values;
  if (values.length === 1) return values[0];
  if (mayBe(schema, 'array')) return values;
  throw new MalformedText(`expected one ${title} document, found ${count(values.length, 'document')}`);
}

export function writeDocument(format: 'yaml' | 'toml', value: Value): string {
  const parts: string[] = [];
  const writer = new ValueWriter(
    (text) => parts.push(text.toString()),
    { format, indent: '  ', sortKeys: false },
    SILENT,
  );
  writer.write(value);
  writer.end(false);
  return parts.join('');
}

/** Gives the text of each item of a list in turn, and then what closes the list. */
export interface ItemWriter {
  write(item: Value): string;
  end(): string;
}

/**
 * Returns a writer for a list with this schema, or undefined if the media type cannot hold one. The columns of a table are
 * the declared properties, and then those of `knownRows` or else of the first row.
 */
export function itemWriter(
  contentType: string,
  schema: SchemaNode | undefined,
  knownRows: readonly Value[] = [],
): ItemWriter | undefined {
  if (isSequenceType(contentType)) return { write: (item) => writeSequence([item], contentType), end: () => '' };
  const format = bodyFormatOf(contentType);
  if (format === 'csv' || format === 'tsv') return rowWriter(format, kindsOf(schema).items ?? schema, knownRows);
  if (format !== 'yaml' && !isJsonType(contentType)) return undefined;
  let written = 0;
  return {
    write(item) {
      written++;
      return format === 'yaml' ? writeDocument('yaml', [item]) : (written > 1 ? ',' : '[') + stringify(item);
    },
    end: () => (written === 0 ? '[]' : format === 'yaml' ? '' : ']'),
  };
}

function rowWriter(format: 'csv' | 'tsv', schema: SchemaNode | undefined, knownRows: readonly Value[]): ItemWriter {
  const cells = new CellWriter(format === 'csv' ? ',' : '\t', false);
  const { properties, otherProperties } = kindsOf(schema);
  const columns = new Set([...properties].flatMap(([name, { never }]) => (never ? [] : name)));
  const hasFixedColumns = columns.size > 0 && !otherProperties;
  let hasHeader = false;
  const header = (rows: readonly Value[]): string => {
    if (hasHeader) return '';
    hasHeader = true;
    for (const row of rows) for (const key of isObject(row) ? row.keys() : []) columns.add(key);
    return columns.size === 0 ? '' : `${Array.from(columns, (name) => cells.columnName(name)).join(cells.separator)}\n`;
  };
  const refuse = (message: string): JsonKnifeError => new JsonKnifeError(message, { code: 'unrepresentable' });
  return {
    write(row) {
      if (!isObject(row)) throw refuse(`a row of a table must be an object, not ${describeType(row)}`);
      const start = header(knownRows.length > 0 ? knownRows : [row]);
      const late = hasFixedColumns ? undefined : [...row.keys()].find((key) => !columns.has(key));
      if (late !== undefined) throw refuse(`the header has been sent without the column ${quote(late)}`);
      const line = Array.from(columns, (name) => cells.quoted(cells.content(row.get(name) ?? null))).join(
        cells.separator,
      );
      return `${start}${line || '""'}\n`;
    },
    end: () => header([]),
  };
}
