import type { SchemaNode } from '../schema/node.ts';
import type { PatternMatcher } from '../schema/patterns.ts';
import { declaredSchemasForKey, reachable, schemaForIndex } from '../schema/walk.ts';
import type { Plain } from '../value/plain.ts';
import { has } from './assertions.ts';
import type { PlainObject } from './projection.ts';

export type Passes = (node: SchemaNode, data: Plain) => boolean;

/**
 * The node and the schemas that apply in its place to this data. A part that has to pass is included whether it
 * does or not: the verdict is the same, and its members are then not reported a second time as unevaluated.
 */
export function appliedSchemas(node: SchemaNode, data: Plain, passes: Passes): SchemaNode[] {
  const chosen = (branches: readonly SchemaNode[] = []): readonly SchemaNode[] => {
    const passing = branches.filter((branch) => passes(branch, data));
    return passing.length > 0 ? passing : branches;
  };
  return reachable([node], (part) => {
    const conditional = part.if && (passes(part.if, data) ? [part.if, part.ifTrue] : [part.ifFalse]);
    const dependent = [...(part.dependentSchemas ?? [])].filter(([key]) => has(data, key)).map(([, schema]) => schema);
    const parts = [part.ref, part.allOf, chosen(part.anyOf), chosen(part.oneOf), conditional, dependent];
    return parts.flat().filter((applied) => applied !== undefined);
  });
}

/** The keys that are left for a node's `unevaluatedProperties`. */
export function unevaluatedKeys(
  node: SchemaNode,
  data: PlainObject,
  passes: Passes,
  patterns: PatternMatcher,
): string[] {
  const applied = appliedSchemas(node, data, passes);
  if (applied.some((part) => part.additionalProperties || (part !== node && part.unevaluatedProperties))) return [];
  return Object.keys(data).filter((key) =>
    applied.every((part) => declaredSchemasForKey(part, key, patterns).length === 0),
  );
}

/** The indexes that are left for a node's `unevaluatedItems`. */
export function unevaluatedIndexes(node: SchemaNode, data: Plain[], passes: Passes): number[] {
  const applied = appliedSchemas(node, data, passes);
  if (applied.some((part) => part !== node && part.unevaluatedItems)) return [];
  const evaluates = (part: SchemaNode, index: number): boolean =>
    schemaForIndex(part, index) !== undefined ||
    (part.contains !== undefined && part.containsEvaluates === true && passes(part.contains, data[index]));
  return [...data.keys()].filter((index) => !applied.some((part) => evaluates(part, index)));
}
