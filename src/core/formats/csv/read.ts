// This folder reads, writes and edits CSV and TSV. Start here: `dialect.ts` finds the separator and the header,
// `scanner.ts` finds the cells, and each row becomes a document (`row.ts`) whose cells stay text until they are read.

import { JsonKnifeError } from '../../diagnostics/error.ts';
import { LineTracker } from '../../diagnostics/line-tracker.ts';
import { Source } from '../../diagnostics/source.ts';
import { count, quote } from '../../diagnostics/words.ts';
import { LESS_THAN, QUOTE } from '../../platform/ascii.ts';
import { Bytes } from '../../platform/platform.ts';
import type { LazyValue, Value } from '../../value/value.ts';
import { CONFLICT_MARKER } from '../conflict-marker.ts';
import type { DocumentReader, FormatText } from '../definition.ts';
import type { Document, Documents, ParseOptions, Range } from '../document.ts';
import { indexJson } from '../json/indexed.ts';
import { Scanner } from '../json/scanner.ts';
import { KEY, STRING, withView } from '../json/tokens.ts';
import { misnamedFileFailure } from '../unknown-text.ts';
import { parseSeparator } from './cells.ts';
import { type CsvDialect, DIALECT_HEAD, detectDialect } from './dialect.ts';
import { type CsvHeader, CsvRow, type RowBlock, RowDocument } from './row.ts';
import { cellText, isBlankLine, isEmptyCell, scanRows } from './scanner.ts';
import { type RowShape, rowShapeOf } from './shape.ts';

const MAX_ROW_SIZE = 256 * 2 ** 20;
const ROWS_PER_REPORT = 4096;

// In the functions below, `usual` is the separator of a format that has just one.

export function parseCsv({ name, bytes }: FormatText, options: ParseOptions, usual?: string): Document[] {
  return new CsvReader(name, options, built, usual).read(bytes, true);
}

export function parseCsvLazily(
  { name, bytes }: FormatText,
  options: ParseOptions,
  usual?: string,
): Documents<LazyValue> {
  const reader = new CsvReader(name, options, deferred, usual);
  const rows = reader.read(bytes, true);
  return Object.assign(rows, { columns: reader.header?.names });
}

export function csvReader(name: string, options: ParseOptions, usual?: string): DocumentReader<Value> {
  return new CsvReader(name, options, built, usual);
}

export function lazyCsvReader(name: string, options: ParseOptions, usual?: string): DocumentReader<LazyValue> {
  return new CsvReader(name, options, deferred, usual);
}

const built = (row: CsvRow): Value => row.shaped();
export const deferred = (row: CsvRow): LazyValue => (row.block.shape === 'object' ? row : row.shaped());

/** Reads each row below the header as a document. */
export class CsvReader<V extends LazyValue> implements DocumentReader<V> {
  dialect?: CsvDialect;
  header?: CsvHeader;
  /** Where the header's cells are in the bytes that held it. */
  headerCells: readonly Range[] = [];
  readonly shape: RowShape;
  private titleRows = 0;
  private warnedOfQuote = false;
  private readonly tracker: LineTracker;
  private pending: Bytes[] = [];
  private pendingSize = 0;
  /** A row of many chunks is scanned again only when it has doubled. */
  private wantedSize = DIALECT_HEAD + 1;

  constructor(
    private readonly name: string,
    private readonly options: ParseOptions,
    private readonly toValue: (row: CsvRow) => V,
    private readonly usual?: string,
  ) {
    this.tracker = new LineTracker(name);
    this.shape = rowShapeOf(options);
    if (this.shape === 'array') this.header = headerOf([]);
  }

  push(chunk: Bytes): RowDocument<V>[] {
    this.pendingSize += chunk.length;
    if (this.pendingSize >= this.wantedSize) return this.read(Bytes.concat([...this.pending, chunk]), false);
    this.pending.push(Bytes.from(chunk));
    return [];
  }

  /** The dialect is told from as little as a header and one row. */
  flush(): RowDocument<V>[] {
    const bytes = Bytes.concat(this.pending);
    const lines = this.dialect ? Infinity : (bytes.toString('latin1').match(/[^\r\n][\r\n]/g)?.length ?? 0);
    return lines < (this.shape === 'array' ? 1 : 2) ? [] : this.read(bytes, false);
  }

  end(): RowDocument<V>[] {
    return this.read(Bytes.concat(this.pending), true);
  }

  /** Reads the whole rows in bytes that start at the start of one, and keeps the rest. */
  read(bytes: Bytes, final: boolean): RowDocument<V>[] {
    const { options, shape } = this;
    const misnamed = this.dialect ? undefined : misnamedFileFailure(this.name, bytes, this.usual ? 'TSV' : 'CSV');
    if (misnamed) throw misnamed;
    const given = this.dialect || options.separator === undefined ? undefined : parseSeparator(options.separator);
    const dialect = this.dialect ?? detectDialect(bytes, final, shape !== 'array', given, this.usual);
    const { bounds, rows, end, mistake, lateQuote } = scanRows(
      bytes,
      this.dialect ? 0 : dialect.start,
      dialect.separator.charCodeAt(0),
      final,
      dialect.plainWidth,
    );
    this.dialect = dialect;
    const source = new Source(this.name, bytes, { line: this.tracker.place().line ?? 1, column: 1 });
    if (lateQuote !== undefined) this.warnOfLateQuote(source, lateQuote);
    const documents: RowDocument<V>[] = [];
    let block: RowBlock | undefined;
    for (let row = 0; row + 1 < rows.length; row++) {
      const first = rows[row];
      let filledEnd = rows[row + 1];
      while (filledEnd > first && isEmptyCell(bytes, bounds[filledEnd - 2], bounds[filledEnd - 1])) filledEnd -= 2;
      // Spreadsheets save unused rows as bare separators. An empty cell in quotes is data.
      const isUnused = filledEnd === first && (!this.header || bounds[first] === bounds[first + 1]);
      const isBlank = filledEnd === first + 2 && isBlankLine(bytes, bounds[first], bounds[first + 1]);
      if (isUnused || (isBlank && this.header?.names.length !== 1)) continue;
      if (filledEnd === first + 2) refuseConflictMarker(source, bytes, bounds[first], bounds[first + 1]);
      if (!this.header) {
        this.readHeading(source, bytes, bounds.slice(first, filledEnd), dialect);
        continue;
      }
      block ??= { ...withView(bytes), source, bounds, header: this.header, shape, types: options.types ?? false };
      const csvRow = new CsvRow(block, first, rows[row + 1]);
      if (shape !== 'array' && filledEnd - first > 2 * this.header.names.length) throw tooLong(csvRow, dialect);
      if (documents.push(new RowDocument(csvRow, this.toValue(csvRow))) % ROWS_PER_REPORT === 0) options.progress?.();
    }
    if (mistake) throw syntaxError(source, mistake.offset, mistake.message, mistake.hint);
    if (!final) this.keepRest(source, bytes, end);
    return documents;
  }

  private warnOfLateQuote(source: Source, offset: number): void {
    if (this.warnedOfQuote) return;
    this.warnedOfQuote = true;
    this.options.warn({
      message: 'this quote follows a space, so it is part of the text and does not keep the cell together',
      place: source.place(offset),
      hint: 'remove the space before the quote',
    });
  }

  private keepRest(source: Source, bytes: Bytes, end: number): void {
    this.tracker.pass(bytes.subarray(0, end));
    this.pending = [bytes.subarray(end)];
    this.pendingSize = bytes.length - end;
    this.wantedSize = Math.min(2 * this.pendingSize, MAX_ROW_SIZE + 1);
    if (this.pendingSize <= MAX_ROW_SIZE) return;
    throw new JsonKnifeError('this row is past the limit of 256 MiB', {
      code: 'limit',
      place: source.place(end),
      hint: 'is a closing quote missing?',
    });
  }

  /** Takes a row of the title, or the header. `bounds` has no empty cells at its end. */
  private readHeading(source: Source, bytes: Bytes, bounds: readonly number[], { titleRows }: CsvDialect): void {
    const cells = Array.from({ length: bounds.length / 2 }, (_, at) => ({
      start: bounds[2 * at],
      end: bounds[2 * at + 1],
    }));
    const names = cells.map(({ start, end }) => cellText(bytes, start, end));
    if (names[0].startsWith('```') && bytes[cells[0].start] !== QUOTE) {
      throw syntaxError(
        source,
        bounds[0],
        'this line is a Markdown code fence, not CSV',
        'keep only what stands between the fence lines',
      );
    }
    if (this.titleRows++ < titleRows) {
      const message = `skipped the title ${quote(names.join(' ').trim())} above the header`;
      this.options.warn({ level: 'note', message, place: source.place(bounds[0]) });
      return;
    }
    const seen = new Set<string>();
    for (const [column, name] of names.entries()) {
      const { start } = cells[column];
      if (name === '') throw syntaxError(source, start, `the name of column ${column + 1} is empty`, HEADER_HINT);
      if (seen.has(name)) throw syntaxError(source, start, `the column name ${quote(name)} is repeated`, HEADER_HINT);
      seen.add(name);
    }
    const padded = names.findIndex((name) => name !== name.trim());
    if (padded >= 0) {
      const message = `the spaces around ${quote(names[padded])} are part of the column's name, as those in cells are part of their values`;
      this.options.warn({ message, place: source.place(cells[padded].start) });
    }
    const isTabless = this.usual !== undefined && this.options.separator === undefined && names.length === 1;
    const other = isTabless && bytes[cells[0].start] !== QUOTE ? /[,;|]/.exec(names[0])?.[0] : undefined;
    if (other) {
      this.options.warn({
        message: `the header has ${quote(other)} but no tab, so as TSV each row is one cell`,
        place: source.place(cells[0].start),
        hint: 'pass --from csv to have the separator detected',
      });
    }
    this.headerCells = cells;
    this.header = headerOf(names);
    this.options.onColumns?.(names);
  }
}

const HEADER_HINT = 'the first row must give each column a name of its own; --no-header reads rows as arrays';

function headerOf(names: readonly string[]): CsvHeader {
  // The empty name and the spaces let a printer copy the last name in whole words.
  const lines = Bytes.from(`${[...names, ''].map((name) => JSON.stringify(name)).join('\n')}    `);
  const { bytes, view, tape } = indexJson(lines, new Scanner('lines', false)).json;
  for (let column = 0; column < names.length; column++) tape[2 * column + 1] += KEY - STRING;
  const columns = new Map(names.map((name, column) => [name, column]));
  return { names, columns, signature: JSON.stringify(names), keys: { bytes, view, tape } };
}

function refuseConflictMarker(source: Source, bytes: Bytes, start: number, end: number): void {
  if (bytes[start] !== LESS_THAN || !CONFLICT_MARKER.start.test(bytes.toString('latin1', start, end))) return;
  throw syntaxError(source, start, `this line is ${CONFLICT_MARKER.what}, not a row`, CONFLICT_MARKER.hint);
}

function tooLong(row: CsvRow, { separator }: CsvDialect): JsonKnifeError {
  const { bytes, source, header } = row.block;
  const cells = row.ranges();
  const extra = cells.findIndex(({ start, end }, at) => at >= header.names.length && !isEmptyCell(bytes, start, end));
  return syntaxError(
    source,
    cells[extra].start,
    `this row is longer than the header, which names ${count(header.names.length, 'column')}: cell ${extra + 1} has no column name`,
    `put quotes around a cell that holds ${quote(separator)}, or name another separator with --separator`,
  );
}

function syntaxError(source: Source, offset: number, message: string, hint: string): JsonKnifeError {
  return new JsonKnifeError(message, { code: 'syntax', place: source.place(offset), hint });
}
