import { JsonKnifeError } from '../diagnostics/error.ts';
import { placeOfNode, type SchemaNode } from '../schema/node.ts';
import { reachable } from '../schema/walk.ts';
import type { Solver } from '../solver/solver.ts';

const STEPS = 100_000;
const UNIONS_TRIED = 10;

/** The schemas that some part of every value has to meet. */
function unavoidable({ ref, allOf = [], required = [], properties, minItems, items }: SchemaNode): SchemaNode[] {
  const members = required.map((key) => properties?.get(key));
  return [ref, ...allOf, ...members, minItems ? items : undefined].filter((node) => node !== undefined);
}

/**
 * Names the commonest cause of an impossible schema: a `oneOf` whose branches nothing tells apart. The search itself
 * blames whichever keyword it last tried to break, which says little to the author.
 */
export function explainOverlap(solver: Solver, root: SchemaNode): JsonKnifeError | undefined {
  const outcome = (node: SchemaNode): string => solver.solve(solver.logic.schema(node), STEPS).kind;
  const union = reachable([root], unavoidable)
    .filter(({ oneOf, anyOf }) => oneOf && !anyOf)
    .slice(0, UNIONS_TRIED)
    .find(
      (node) => outcome(node) === 'impossible' && outcome({ ...node, oneOf: undefined, anyOf: node.oneOf }) === 'found',
    );
  if (!union) return undefined;
  return new JsonKnifeError('no value can meet "oneOf": whatever matches one of its branches matches another too', {
    place: placeOfNode(union, 'oneOf'),
    hint: 'give each branch a required property or a "const" of its own, or use "anyOf"',
    code: 'unsatisfiable',
    exitCode: 1,
  });
}
