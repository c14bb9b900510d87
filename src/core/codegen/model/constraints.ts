import type { SchemaNode } from '../../schema/node.ts';
import { compareNumbers, isFiniteNumber } from '../../value/number.ts';
import type { NumberValue } from '../../value/value.ts';
import type { Constraints, Mutable, Type } from './types.ts';

const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems', 'minProperties'] as const;
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems', 'maxProperties'] as const;
type Bound = (typeof LOWER_BOUNDS | typeof UPPER_BOUNDS)[number];

const NUMBER_BOUNDS: readonly Bound[] = ['minimum', 'exclusiveMinimum', 'maximum', 'exclusiveMaximum'];
const BOUNDS_BY_KIND: Partial<Record<Type['kind'], readonly Bound[]>> = {
  integer: NUMBER_BOUNDS,
  number: NUMBER_BOUNDS,
  string: ['minLength', 'maxLength'],
  array: ['minItems', 'maxItems'],
  object: ['minProperties', 'maxProperties'],
};

const KEYWORDS = [...LOWER_BOUNDS, ...UPPER_BOUNDS, 'multipleOf', 'pattern', 'format', 'uniqueItems'] as const;

export function hasConstraints(node: SchemaNode): boolean {
  return KEYWORDS.some((keyword) => node[keyword] !== undefined);
}

export function mergeConstraints(nodes: readonly SchemaNode[], kind: Type['kind']): Constraints {
  const merged: Mutable<Constraints> = {};
  const isNumeric = kind === 'integer' || kind === 'number';
  for (const node of nodes) {
    for (const bound of BOUNDS_BY_KIND[kind] ?? []) tighten(merged, bound, node[bound]);
    if (node.format !== undefined && (isNumeric || kind === 'string')) merged.format ??= node.format;
    if (node.multipleOf !== undefined && isNumeric) merged.multipleOf = [...(merged.multipleOf ?? []), node.multipleOf];
    if (node.uniqueItems && kind === 'array') merged.uniqueItems = true;
    const { pattern } = node;
    if (pattern && kind === 'string' && !merged.patterns?.some(({ source }) => source === pattern.source)) {
      merged.patterns = [...(merged.patterns ?? []), pattern];
    }
  }
  return merged;
}

function tighten(bounds: Partial<Record<Bound, NumberValue>>, bound: Bound, value: NumberValue | undefined): void {
  if (value === undefined || !isFiniteNumber(value)) return;
  const direction = (LOWER_BOUNDS as readonly Bound[]).includes(bound) ? 1 : -1;
  const known = bounds[bound];
  if (known === undefined || compareNumbers(value, known) * direction > 0) bounds[bound] = value;
}
