import { JsonKnifeError } from '../diagnostics/error.ts';
import { SILENT } from '../diagnostics/reporter.ts';
import { typedCell } from '../formats/csv/cells.ts';
import { parseJsonValue } from '../formats/json/parse.ts';
import type { SchemaNode, SchemaType } from '../schema/node.ts';
import { ownValues } from '../schema/tags.ts';
import { conjuncts, memoised, unionsOf } from '../schema/walk.ts';
import { numberText } from '../value/number.ts';
import { isArray, isNumber, isObject, type Scalar, type TypeName, typeName, type Value } from '../value/value.ts';
import { Completer } from './complete.ts';
import type { Validator } from './validator.ts';

const NUMBER_KEYWORDS = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'] as const;

function nameOf(type: SchemaType): TypeName {
  return type === 'integer' ? 'number' : type;
}

/** The types that a schema asks for by name, by the values that it lists, or failing those by its bounds. */
const wantedTypes: (node: SchemaNode) => ReadonlySet<TypeName> = memoised((node) => {
  const parts = conjuncts(node);
  const stated = parts.flatMap((part) => [
    ...(part.types?.map(nameOf) ?? ownValues(part)?.map(typeName) ?? []),
    ...[...unionsOf(part).flat(), part.ifTrue, part.ifFalse].flatMap((branch) =>
      branch ? [...wantedTypes(branch)] : [],
    ),
  ]);
  const hasBounds = parts.some((part) => NUMBER_KEYWORDS.some((keyword) => part[keyword] !== undefined));
  return new Set<TypeName>(stated.length === 0 && hasBounds ? ['number'] : stated);
});

/** What else than text a cell spells. Spreadsheets write `TRUE`, and we write a nested value as JSON. */
function spelledValue(text: string): Value | undefined {
  const typed = typedCell(/^(?:true|false)$/i.test(text) ? text.toLowerCase() : text);
  if (typeof typed !== 'string') return typed;
  if (text === 'null') return null;
  try {
    return /^[[{]/.test(text) ? parseJsonValue(text, 'cell', SILENT) : undefined;
  } catch (error) {
    if (error instanceof JsonKnifeError) return undefined;
    throw error;
  }
}

export function withoutEmptyCells(value: Value): Value {
  if (isArray(value)) return value.map(withoutEmptyCells);
  return isObject(value) ? new Map([...value].filter(([, cell]) => cell !== '')) : value;
}

/** Reads the rows of a table as a schema wants them: each cell in its column's type, and an empty cell as absent. */
export class CellReader {
  private readonly completer: Completer;

  constructor(private readonly validator: Validator) {
    const convert = (node: SchemaNode, cell: Scalar): Value => this.convert(node, cell);
    this.completer = new Completer(validator, { coerce: true, applyDefaults: false, warn: SILENT.warn, convert });
  }

  /** `rows` is one row, or the array of them all. */
  read(schema: SchemaNode, rows: Value): Value {
    return this.completer.complete(schema, withoutEmptyCells(rows));
  }

  /** A cell that is not text has been typed by `--types` or by another part of the schema. */
  private convert(node: SchemaNode, cell: Scalar): Value {
    const wanted = wantedTypes(node);
    const other = typeof cell === 'string' ? spelledValue(cell) : isNumber(cell) ? numberText(cell) : String(cell);
    if (other === undefined || !wanted.has(typeName(other))) return cell;
    if (!wanted.has(typeName(cell))) return other;
    return !this.validator.accepts(node, cell) && this.validator.accepts(node, other) ? other : cell;
  }
}
