import type { ApplicableSchemas } from '../schema/applicable.ts';
import type { SchemaNode } from '../schema/node.ts';
import { conjuncts, dereference } from '../schema/walk.ts';
import type { Comparer } from './comparer.ts';

/** How many of the most similar branches are tested for sharing a value. */
const CANDIDATES = 8;

/** What a schema is made of, loosely enough that an edited version keeps most of it. */
function featuresOf({ logic }: Comparer, schemas: readonly SchemaNode[]): Set<string | number> {
  const rules = schemas.flatMap(conjuncts).flatMap((part) => logic.rulesOf(part));
  return new Set(rules.flatMap(({ term, source, key = '' }) => [term.id, `${source.keyword} ${key}`]));
}

function mostSimilar<Item>(
  wanted: Set<string | number>,
  items: readonly Item[],
  features: (item: Item) => Set<string | number>,
): Item[] {
  const scored = items.map((item) => {
    const own = features(item);
    const shared = [...own].filter((feature) => wanted.has(feature)).length;
    return { item, score: shared / (own.size + wanted.size - shared || 1) };
  });
  return scored.sort((a, b) => b.score - a.score).map(({ item }) => item);
}

/** The accepting side's version of a union: the most similar union at that place, or else the schemas there. */
export function formerBranches(
  comparer: Comparer,
  counterpart: ApplicableSchemas,
  branches: readonly SchemaNode[],
): readonly SchemaNode[] {
  const unions = counterpart.parts.flatMap(({ anyOf, oneOf }) => [anyOf, oneOf]).filter((union) => union !== undefined);
  return (
    mostSimilar(featuresOf(comparer, branches), unions, (union) => featuresOf(comparer, union))[0] ?? counterpart.roots
  );
}

/** The branch that a former one has evidently become. It only decides where a finding points, never the verdict. */
export function successor(
  comparer: Comparer,
  former: SchemaNode,
  formers: readonly SchemaNode[],
  branches: readonly SchemaNode[],
): SchemaNode | undefined {
  const { schema } = comparer.logic;
  const kept = new Set(formers.map(schema));
  const changed = branches.filter((branch) => !kept.has(schema(branch)));
  const ranked = mostSimilar(featuresOf(comparer, [former]), changed, (branch) => featuresOf(comparer, [branch]));
  const nameOf = (node: SchemaNode): string | undefined => dereference(node).origin.path.at(-1);
  const isEditedInPlace = (branch: SchemaNode): boolean =>
    nameOf(branch) === nameOf(former) && (formers.length === branches.length || dereference(branch) !== branch);
  return (
    ranked.slice(0, 1).find(isEditedInPlace) ??
    ranked
      .slice(0, CANDIDATES)
      .find((branch) => comparer.ask([schema(former), schema(branch)], 'quick').kind === 'found') ??
    ranked.find(isEditedInPlace)
  );
}
