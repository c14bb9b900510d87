import { declaredFor } from '../../schema/key-lookup.ts';
import type { SchemaNode } from '../../schema/node.ts';
import { inPlaceChildren, reachable, schemaForIndex } from '../../schema/walk.ts';
import type { Term } from './term.ts';
import { FALSE, type SchemaTerms, TRUE } from './terms.ts';

/** Given that the value is valid against `root`: some part of it that passes the test applies to the value. */
export function appliesSome(logic: SchemaTerms, root: SchemaNode, test: (part: SchemaNode) => boolean): Term {
  const known = new Map<SchemaNode, Term>();
  const under = (condition: Term, part?: SchemaNode): Term => (part ? logic.all([condition, visit(part)]) : FALSE);
  const conditions = (node: SchemaNode): Term[] => [
    ...[node.ref, ...(node.allOf ?? [])].map((part) => under(TRUE, part)),
    ...[...(node.anyOf ?? []), ...(node.oneOf ?? [])].map((branch) => under(logic.schema(branch), branch)),
    ...[...(node.dependentSchemas ?? [])].map(([key, part]) => under(logic.objectWith(key), part)),
    ...(node.if ? conditional(logic.schema(node.if), node) : []),
  ];
  const conditional = (condition: Term, node: SchemaNode): Term[] => [
    under(condition, node.if),
    under(condition, node.ifTrue),
    under(logic.not(condition), node.ifFalse),
  ];
  const visit = (node: SchemaNode): Term => {
    const term = known.get(node) ?? (test(node) ? TRUE : logic.any(conditions(node)));
    known.set(node, term);
    return term;
  };
  return visit(root);
}

/** Something that counts as evaluated only when a condition holds of the whole value. */
interface Exemption {
  readonly when: Term;
  readonly covers: Term;
}

/** `demand` of whatever the exemptions in force cover. The cases are many, so each is spelled out only if it is met. */
function byCases(
  logic: SchemaTerms,
  exemptions: readonly Exemption[],
  covered: Term,
  demand: (covered: Term) => Term,
): Term {
  if (exemptions.length === 0) return demand(covered);
  const [{ when, covers }, ...rest] = exemptions;
  const inForce = (): Term => byCases(logic, rest, logic.any([covered, covers]), demand);
  const otherwise = (): Term => byCases(logic, rest, covered, demand);
  if (when === TRUE || when === FALSE) return when === TRUE ? inForce() : otherwise();
  const key = [demand(covered), ...exemptions.flatMap((one) => [one.when, one.covers])].map(({ id }) => id);
  return logic.lazy(`cases ${key}`, () => [{ term: logic.any([logic.all([when, inForce()]), otherwise()]) }]);
}

/** What `unevaluatedProperties` demands of an object that meets the rest of the node. */
export function unevaluatedProperties(logic: SchemaTerms, node: SchemaNode, value: Term): Term {
  const parts = reachable([node], inPlaceChildren);
  const names = [...new Set(parts.flatMap(({ properties }) => [...(properties?.keys() ?? [])]))];
  const named = names.map((key) => {
    const declared = appliesSome(logic, node, (part) => declaredFor(part, key).length > 0);
    return logic.any([declared, logic.member(key, value)]);
  });
  const patternsOf = (part: SchemaNode): Term[] =>
    (part.patternProperties ?? []).map(({ pattern }) => logic.pattern(pattern));
  const exemptions = [...new Set(parts.flatMap(patternsOf))].map((covers) => ({
    covers,
    when: appliesSome(logic, node, (part) => patternsOf(part).includes(covers)),
  }));
  const others = byCases(logic, exemptions, logic.among(names), (covered) => logic.members(logic.not(covered), value));
  const takesAll = (part: SchemaNode): boolean =>
    part.additionalProperties !== undefined || (part !== node && part.unevaluatedProperties !== undefined);
  return logic.any([logic.all([others, ...named]), appliesSome(logic, node, takesAll)]);
}

/** What `unevaluatedItems` demands of an array that meets the rest of the node. */
export function unevaluatedItems(logic: SchemaTerms, node: SchemaNode, value: Term): Term {
  const parts = reachable([node], inPlaceChildren);
  const longest = Math.max(...parts.map(({ prefixItems }) => prefixItems?.length ?? 0));
  const evaluated = Array.from({ length: longest + 1 }, (_, index) =>
    appliesSome(
      logic,
      node,
      (part) => schemaForIndex(part, index) !== undefined || (part !== node && part.unevaluatedItems !== undefined),
    ),
  );
  const exemptions = parts.flatMap((holder) =>
    holder.contains && holder.containsEvaluates
      ? [{ covers: logic.schema(holder.contains), when: appliesSome(logic, node, (part) => part === holder) }]
      : [],
  );
  return byCases(logic, exemptions, value, (allowed) => {
    const demandAt = (index: number): Term =>
      index < longest ? logic.item(index, allowed) : logic.items(index, allowed);
    return logic.all(evaluated.map((exempt, index) => logic.any([exempt, demandAt(index)])));
  });
}
