import type { SchemaNode } from '../../schema/node.ts';
import { isWrittenNullable } from '../../schema/nullable.ts';
import { mergeConstraints } from './constraints.ts';
import { PLAIN, plainType } from './plain.ts';
import type { ScalarType } from './types.ts';

const SCALARS = new Set(['boolean', 'integer', 'number', 'string']);
const NOTES = 'origin types title description examples default deprecated readOnly writeOnly extensions assertsFormat';
const LIMITS = 'minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength pattern format';
/** The members that the node of a leaf may have, and whether each is a constraint. */
const MEMBERS = new Map([
  ...NOTES.split(' ').map((name) => [name, false] as const),
  ...LIMITS.split(' ').map((name) => [name, true] as const),
]);

/**
 * The type of a schema such as `{"type": "string", "format": "uri"}`, or undefined for anything more. Most schemas of
 * a large file are such leaves, and taking them apart into clauses would cost half of the time for the model.
 */
export function leafTypeOf(node: SchemaNode): ScalarType | undefined {
  const { types } = node;
  if (types?.length !== 1 || !SCALARS.has(types[0])) return undefined;
  let hasLimits = false;
  for (const member in node) {
    const isLimit = MEMBERS.get(member);
    if (isLimit === undefined) return undefined;
    hasLimits ||= isLimit;
  }
  if (isWrittenNullable(node)) return undefined;
  const type = plainType(types[0] as ScalarType['kind']);
  type.nodes = [node];
  type.notes = node;
  type.constraints = hasLimits ? mergeConstraints(type.nodes, type.kind) : PLAIN.constraints;
  return type;
}
