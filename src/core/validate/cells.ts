import { SILENT } from '../diagnostics/reporter.ts';
import type { SchemaNode } from '../schema/node.ts';
import { wantedTypes } from '../schema/types.ts';
import { numberText } from '../value/number.ts';
import { isArray, isNumber, isObject, type Scalar, typeName, type Value } from '../value/value.ts';
import { Completer } from './complete.ts';
import { readAsWanted, spelledValue } from './conversion.ts';
import type { Validator } from './validator.ts';

export function withoutEmptyCells(value: Value): Value {
  if (isArray(value)) return value.map(withoutEmptyCells);
  if (!isObject(value)) return value;
  let row = value;
  for (const [column, cell] of value) {
    if (cell !== '') continue;
    if (row === value) row = new Map(value);
    row.delete(column);
  }
  return row;
}

/** Reads the rows of a table as a schema wants them: each cell in its column's type, and an empty cell as absent. */
export class CellReader {
  private readonly completer: Completer;

  constructor(private readonly validator: Validator) {
    const convert = (node: SchemaNode, cell: Scalar): Value => this.convert(node, cell);
    this.completer = new Completer(validator, { coerce: true, applyDefaults: false, warn: SILENT.warn, convert });
  }

  /** `rows` is one row, or the array of them all. With `inPlace` they may be changed. */
  read(schema: SchemaNode, rows: Value, inPlace = false): Value {
    return this.completer.complete(schema, withoutEmptyCells(rows), inPlace);
  }

  /** A cell that is not text has been typed by `--types` or by another part of the schema. */
  private convert(node: SchemaNode, cell: Scalar): Value {
    if (typeof cell !== 'string') {
      return readAsWanted(this.validator, node, cell, [cell, isNumber(cell) ? numberText(cell) : String(cell)]);
    }
    const wanted = wantedTypes(node);
    if (wanted?.size === 1 && wanted.has('string')) return cell;
    // Spreadsheets write `TRUE`.
    const other = spelledValue(node, /^(?:true|false)$/i.test(cell) ? cell.toLowerCase() : cell, false);
    if (other !== undefined && wanted?.size === 1 && wanted.has(typeName(other))) return other;
    return other === undefined ? cell : readAsWanted(this.validator, node, cell, [cell, other]);
  }
}
