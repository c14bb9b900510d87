import { JsonKnifeError } from '../diagnostics/error.ts';
import { listSome } from '../diagnostics/words.ts';
import { formatPointer } from '../value/pointer.ts';
import { type OpenNode, placeOfNode, type SchemaNode } from './node.ts';
import { conjuncts, inPlaceChildren } from './walk.ts';

/** Makes sure that no new node applies itself to the same value, which no validator could finish checking. */
export function settleCycles(nodes: readonly OpenNode[]): void {
  if (!findCycle(nodes.filter((node) => inPlaceChildren(node).length > 0))) return;
  for (const node of nodes) separateBase(node);
  const cycle = findCycle(nodes);
  if (!cycle) return;
  const references = cycle.filter((node, index) => node.ref === cycle[(index + 1) % cycle.length]);
  const steps = [...references, references[0]].map(({ ref }) => `#${formatPointer(ref?.origin.path ?? [])}`);
  throw new JsonKnifeError('faulty schema: this reference leads back to itself without moving into the data', {
    code: 'invalid-schema',
    place: placeOfNode(references[0], 'ref'),
    hint: `the loop is ${listSome(steps).replaceAll(', ', ' -> ')}`,
  });
}

/**
 * OpenAPI files often list the subtypes of a base under its `oneOf`, while each subtype extends that base with
 * `allOf`. The subtypes mean the base without its list, so they are given a copy that lacks it.
 */
function separateBase(base: OpenNode): void {
  for (const keyword of ['oneOf', 'anyOf'] as const) {
    const shared: SchemaNode = { ...base, [keyword]: undefined, discriminator: undefined, baseOf: base };
    for (const subtype of (base[keyword] ?? []).flatMap(conjuncts)) {
      if (subtype === base) continue;
      for (const part of subtype.allOf ?? []) if (part.ref === base) (part as OpenNode).ref = shared;
    }
  }
}

function findCycle(nodes: readonly SchemaNode[]): SchemaNode[] | undefined {
  const finished = new Set<SchemaNode>();
  const onTrail = new Set<SchemaNode>();
  const stack = [{ node: undefined as SchemaNode | undefined, rest: nodes.toReversed() }];
  while (stack.length > 0) {
    const { node, rest } = stack[stack.length - 1];
    const next = rest.pop();
    if (!next) {
      stack.pop();
      if (node) finished.add(node);
      if (node) onTrail.delete(node);
    } else if (onTrail.has(next)) {
      const trail = [...onTrail];
      return trail.slice(trail.indexOf(next));
    } else if (!finished.has(next)) {
      onTrail.add(next);
      stack.push({ node: next, rest: inPlaceChildren(next) });
    }
  }
  return undefined;
}
