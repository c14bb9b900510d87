import { JsonKnifeError } from '../../diagnostics/error.ts';
import type { Source } from '../../diagnostics/source.ts';
import { quote } from '../../diagnostics/words.ts';
import { QUOTE } from '../../platform/ascii.ts';
import type { Path } from '../../value/pointer.ts';
import { Deferred, type LazyValue, type ObjectValue, type Scalar, type Value } from '../../value/value.ts';
import type { Document, Layout, Range } from '../document.ts';
import type { JsonPrinter } from '../json/printer.ts';
import { decodeText } from '../json/scalars.ts';
import { OBJECT, OBJECT_END, type Tape, type ViewedBytes, WORDS_PER_TOKEN } from '../json/tokens.ts';
import { stringify } from '../json/write.ts';
import { typedCell } from './cells.ts';
import { cellText } from './scanner.ts';
import { pathOfColumn, type RowShape, rowOf } from './shape.ts';

export interface CsvHeader {
  readonly names: readonly string[];
  /** The index of each name. */
  readonly columns: ReadonlyMap<string, number>;
  /** The names as one text, to compare two headers by. */
  readonly signature: string;
  /** The names as JSON keys, ready for a printer. */
  readonly keys: ViewedBytes & { readonly tape: Tape };
}

/** Rows that were scanned together. */
export interface RowBlock extends ViewedBytes {
  readonly source: Source;
  /** Two offsets for each cell. */
  readonly bounds: readonly number[];
  /** The header has no names if the rows are arrays. */
  readonly header: CsvHeader;
  readonly shape: RowShape;
  readonly types: boolean;
}

/** The cells of one row by column, while they are still text. A row that is shorter than the header ends in empty cells. */
export class CsvRow extends Deferred {
  readonly isArray = false;

  constructor(
    readonly block: RowBlock,
    /** Where its cells start and end in the block's bounds. */
    readonly first: number,
    readonly last: number,
  ) {
    super();
  }

  /** The cells as they are written, which may be more or fewer than the columns. */
  ranges(): Range[] {
    const { bounds } = this.block;
    const ranges: Range[] = [];
    for (let at = this.first; at < this.last; at += 2) ranges.push({ start: bounds[at], end: bounds[at + 1] });
    return ranges;
  }

  /** The columns of a row without a header are its indexes. */
  columns(): readonly string[] {
    const { header, shape } = this.block;
    return shape === 'array' ? this.ranges().map((_, index) => String(index)) : header.names;
  }

  /** The row in the shape that was asked for. */
  shaped(): Value {
    const { shape, source, bounds } = this.block;
    return rowOf(this.open(), shape, (column) => {
      const message = `the column ${quote(column)} and an earlier one both fill the same member of this row`;
      const place = source.place(bounds[this.first + 2 * this.columns().indexOf(column)]);
      return new JsonKnifeError(message, {
        code: 'syntax',
        place,
        hint: 'empty one of the cells, or leave out --flatten',
      });
    });
  }

  open(): ObjectValue {
    const names = this.columns();
    const object: ObjectValue = new Map();
    for (let column = 0; column < names.length; column++) object.set(names[column], this.cell(column));
    return object;
  }

  override member(name: string): Scalar | undefined {
    const column = this.block.header.columns.get(name);
    return column === undefined ? undefined : this.cell(column);
  }

  build(): ObjectValue {
    return this.open();
  }

  quickEquals(other: Deferred): true | undefined {
    return this.hasSameText(other) || undefined;
  }

  override hasSameText(other: Deferred): boolean {
    if (!(other instanceof CsvRow) || this.last - this.first !== other.last - other.first) return false;
    const [mine, theirs] = [this.block, other.block];
    if (mine.header.signature !== theirs.header.signature || mine.types !== theirs.types) return false;
    const [start, otherStart] = [mine.bounds[this.first], theirs.bounds[other.first]];
    for (let at = 1; at < this.last - this.first; at++) {
      if (mine.bounds[this.first + at] - start !== theirs.bounds[other.first + at] - otherStart) return false;
    }
    const size = mine.bounds[this.last - 1] - start;
    for (let at = 0; at < size; at++) if (mine.bytes[start + at] !== theirs.bytes[otherStart + at]) return false;
    return true;
  }

  hash(): undefined {
    return undefined;
  }

  /** Copies plain cells from their bytes. */
  override printJson(printer: JsonPrinter): boolean {
    const { block } = this;
    const { bounds, header, types } = block;
    const { keys } = header;
    printer.bracket(OBJECT);
    for (let column = 0, at = this.first; column < header.names.length; column++, at += 2) {
      printer.tokens(keys, keys.tape, column * WORDS_PER_TOKEN, (column + 1) * WORDS_PER_TOKEN);
      if (at < this.last && !types) {
        const [start, end] = [bounds[at], bounds[at + 1]];
        const quotes = end - start > 1 && block.bytes[start] === QUOTE && block.bytes[end - 1] === QUOTE ? 1 : 0;
        if (printer.plainString(block, start + quotes, end - quotes)) continue;
      }
      printer.scalar(stringify(this.cell(column)));
    }
    printer.bracket(OBJECT_END);
    return true;
  }

  private cell(column: number): Scalar {
    const { bytes, bounds, types } = this.block;
    const at = this.first + 2 * column;
    if (at >= this.last) return '';
    const text = (bytes[bounds[at]] === QUOTE ? cellText : decodeText)(bytes, bounds[at], bounds[at + 1]);
    return types ? typedCell(text) : text;
  }
}

/** A row as a document. Its layout has a child for each cell. */
export class RowDocument<V extends LazyValue> implements Document<V> {
  private knownLayout?: Layout;

  constructor(
    readonly row: CsvRow,
    readonly value: V,
  ) {}

  get source(): Source {
    return this.row.block.source;
  }

  layout(): Layout {
    this.knownLayout ??= this.layOut();
    return this.knownLayout;
  }

  private layOut(): Layout {
    const ranges = this.row.ranges();
    const { end } = ranges[ranges.length - 1];
    const cells = this.row.columns().map((name, column) => ({
      ...(ranges[column] ?? { start: end, end }),
      path: pathOfColumn(name, this.row.block.shape),
    }));
    return { ...layoutOf(cells, 0), start: ranges[0].start, end };
  }
}

/** The layout of the cells whose paths agree up to `depth`. */
function layoutOf(cells: readonly (Range & { readonly path: Path })[], depth: number): Layout {
  const groups = new Map<string, (typeof cells)[number][]>();
  for (const cell of cells) {
    if (cell.path.length > depth) groups.set(cell.path[depth], [...(groups.get(cell.path[depth]) ?? []), cell]);
  }
  const children =
    groups.size > 0 ? new Map(Array.from(groups, ([key, group]) => [key, layoutOf(group, depth + 1)])) : undefined;
  return { start: cells[0].start, end: cells[cells.length - 1].end, children: () => children };
}
