import type { SchemaNode } from '../../schema/node.ts';
import { matches } from '../../schema/patterns.ts';
import { memoised } from '../../schema/walk.ts';
import { fitsInteger, integerFormatOf, stringFormatOf } from '../../validate/formats.ts';
import { isMultipleOf } from '../../validate/numbers.ts';
import { equal } from '../../value/equal.ts';
import { Interner } from '../../value/interner.ts';
import { compareNumbers, isFiniteNumber, isWhole } from '../../value/number.ts';
import {
  isArray,
  isNumber,
  isObject,
  type NumberValue,
  type ObjectValue,
  typeName,
  type Value,
} from '../../value/value.ts';
import type { Relaxation } from './change.ts';

export function hasType({ types }: SchemaNode, value: Value): boolean {
  if (!types || types.includes(typeName(value))) return true;
  return types.includes('integer') && isNumber(value) && isFiniteNumber(value) && isWhole(value);
}

const enumStrings = memoised(
  (node): ReadonlySet<Value> => new Set(node.enum?.filter((one) => typeof one === 'string')),
);

function isInEnum(node: SchemaNode, value: Value): boolean {
  if (typeof value === 'string') return enumStrings(node).has(value);
  return node.enum?.some((allowed) => equal(allowed, value)) ?? false;
}

/** The least change to each assertion of a node that a value breaks, `type` aside. */
export function* relaxAssertions(node: SchemaNode, value: Value): Generator<Relaxation> {
  if ((node.const !== undefined && !equal(node.const, value)) || (node.enum && !isInEnum(node, value))) {
    yield { kind: 'allow', node, value };
  }
  if (node.assertsFormat) yield* relaxFormat(node, value);
  if (isNumber(value)) yield* relaxNumber(node, value);
  else if (isObject(value)) yield* relaxObject(node, value);
  else if (isArray(value)) {
    yield* relaxSize(node, 'Items', value.length);
    if (node.uniqueItems && hasRepeats(value)) yield { kind: 'drop', node, keyword: 'uniqueItems' };
  } else if (typeof value === 'string') {
    yield* relaxSize(node, 'Length', Array.from(value).length);
    if (node.pattern && !matches(node.pattern, value)) yield { kind: 'drop', node, keyword: 'pattern' };
  }
}

export function* relaxFormat(node: SchemaNode, value: Value): Generator<Relaxation> {
  const fits = (format: string | undefined): boolean => {
    if (typeof value === 'string') return stringFormatOf({ ...node, format })?.test(value) ?? true;
    const range = integerFormatOf({ ...node, format });
    return !range || !isNumber(value) || fitsInteger(value, range);
  };
  if (node.format === undefined || fits(node.format)) return;
  if (node.format === 'int32' && fits('int64')) yield { kind: 'format', node, format: 'int64' };
  else yield { kind: 'drop', node, keyword: 'format' };
}

const BOUNDS = [
  ['minimum', (order: number) => order >= 0],
  ['maximum', (order: number) => order <= 0],
  ['exclusiveMinimum', (order: number) => order > 0],
  ['exclusiveMaximum', (order: number) => order < 0],
] as const;

function* relaxNumber(node: SchemaNode, value: NumberValue): Generator<Relaxation> {
  for (const [keyword, allows] of BOUNDS) {
    const bound = node[keyword];
    if (bound !== undefined && !allows(compareNumbers(value, bound))) yield { kind: 'limit', node, keyword, to: value };
  }
  if (node.multipleOf !== undefined && !isMultipleOf(value, node.multipleOf)) {
    yield { kind: 'drop', node, keyword: 'multipleOf' };
  }
}

function* relaxSize(node: SchemaNode, unit: 'Length' | 'Items' | 'Properties', size: number): Generator<Relaxation> {
  if (size < (node[`min${unit}`] ?? 0)) yield { kind: 'limit', node, keyword: `min${unit}`, to: size };
  if (size > (node[`max${unit}`] ?? size)) yield { kind: 'limit', node, keyword: `max${unit}`, to: size };
}

function* relaxObject(node: SchemaNode, object: ObjectValue): Generator<Relaxation> {
  yield* relaxSize(node, 'Properties', object.size);
  for (const name of node.required ?? []) if (!object.has(name)) yield { kind: 'optional', node, name };
  for (const [trigger, names] of node.dependentRequired ?? []) {
    for (const name of names)
      if (object.has(trigger) && !object.has(name)) yield { kind: 'optional', node, name, trigger };
  }
}

function hasRepeats(items: readonly Value[]): boolean {
  const seen = new Interner();
  return items.some((item, index) => seen.idOf(item) !== index);
}
