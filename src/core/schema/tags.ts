import { Interner } from '../value/interner.ts';
import { isObject, type Value } from '../value/value.ts';
import type { Discriminator, SchemaNode } from './node.ts';
import { conjuncts, dereference, memoised, unionsOf } from './walk.ts';

/** The values that a node's own `const` or `enum` lists. */
export function ownValues(node: SchemaNode): readonly Value[] | undefined {
  return node.const === undefined ? node.enum : [node.const];
}

type Lister = (part: SchemaNode) => readonly Value[] | undefined;

/** The shortest list that `own` gives for a part of the schema, or else the lists of all branches of one union. */
function listed(node: SchemaNode, own: Lister): readonly Value[] | undefined {
  const parts = conjuncts(node);
  const direct = parts.map(own).filter((values) => values !== undefined);
  if (direct.length > 0) return direct.reduce((a, b) => (b.length < a.length ? b : a));
  for (const branches of parts.flatMap(unionsOf)) {
    const lists = branches.map((branch) => listed(branch, own));
    if (lists.every((values) => values !== undefined)) return lists.flat(1);
  }
  return undefined;
}

/** A list that holds every value that a schema accepts, if it has one. */
export const listedValues = memoised((node) => listed(node, ownValues));

/** The properties that a schema limits to listed values, as in `kind: {const: 'circle'}`, with those values. */
export const tagsOf = memoised((node): ReadonlyMap<string, readonly Value[]> => {
  const parts = conjuncts(node).flatMap((part) => [part, ...unionsOf(part).flatMap(([first]) => conjuncts(first))]);
  const tags = new Map<string, readonly Value[]>();
  for (const key of new Set(parts.flatMap(({ properties }) => [...(properties?.keys() ?? [])]))) {
    const values = listed(node, ({ properties }) => {
      const property = properties?.get(key);
      return property && listedValues(property);
    });
    if (values) tags.set(key, values);
  }
  return tags;
});

/**
 * The schema that each value of a node's `discriminator` picks: the mapped values, then the names of the other
 * schemas. For a union that is one of its branches where possible; for a parent, a child that extends it.
 */
export const taggedBranches = memoised((node): ReadonlyMap<string, SchemaNode> => {
  const { mapping = [], implicit = [] } = node.discriminator ?? {};
  const tagged = new Map<string, SchemaNode>();
  for (const [tag, target] of mapping) tagged.set(tag, branchFor(node, target));
  for (const [name, branch] of implicit) if (!tagged.has(name)) tagged.set(name, branch);
  return tagged;
});

/** The branch of a union that stands for the target of a mapping, or else that target. */
export function branchFor(union: SchemaNode, target: SchemaNode): SchemaNode {
  const { branches, firstByReference, firstByMeaning, wrappers } = branchIndexOf(union);
  const wanted = dereference(target);
  const first = Math.min(firstByReference.get(target) ?? Infinity, firstByMeaning.get(wanted) ?? Infinity);
  return branches[first] ?? wrappers.get(wanted) ?? target;
}

/** The branches of a union by what they refer to, by what they mean, and by each part that just one of them wraps. */
const branchIndexOf = memoised((union) => {
  const branches = unionsOf(union).flat();
  const [firstByReference, firstByMeaning] = [new Map<SchemaNode, number>(), new Map<SchemaNode, number>()];
  const wrappers = new Map<SchemaNode, SchemaNode | undefined>();
  for (const [index, branch] of [...branches.entries()].reverse()) {
    firstByMeaning.set(dereference(branch), index);
    if (branch.ref) firstByReference.set(branch.ref, index);
    else for (const part of conjuncts(branch)) wrappers.set(part, wrappers.has(part) ? undefined : branch);
  }
  return { branches, firstByReference, firstByMeaning, wrappers };
});

/** The schema that a node's `discriminator` picks for a value, by its tag or else by `defaultMapping`. */
export function pickedBranch(node: SchemaNode, value: Value): SchemaNode | undefined {
  const { discriminator } = node;
  if (!discriminator || !isObject(value)) return undefined;
  const tag = value.get(discriminator.propertyName);
  const picked = typeof tag === 'string' ? taggedBranches(node).get(tag) : undefined;
  return picked ?? (discriminator.defaultMapping && branchFor(node, discriminator.defaultMapping));
}

/** A variant of a union, as far as `findUnionTag` needs to know it. */
export interface TagVariant {
  /** The named schema that it is, if any. */
  readonly definition?: SchemaNode;
  /** Empty unless it limits the property to some scalars. */
  constantsAt(key: string): readonly Value[];
  requires(key: string): boolean;
}

export interface UnionTag {
  readonly key: string;
  /** For each variant, the values that pick it. */
  readonly values: readonly (readonly Value[])[];
  readonly required: boolean;
  /** The values come from the `discriminator`, and the variants do not enforce them. */
  readonly mapped: boolean;
}

/** The property that tells all variants apart: the discriminator's, else a required one of `keys`, else any of them. */
export function findUnionTag(
  variants: readonly TagVariant[],
  keys: readonly string[],
  stated?: Discriminator,
): UnionTag | undefined {
  const isRequired = (key: string): boolean => variants.every((variant) => variant.requires(key));
  for (const key of new Set([...(stated ? [stated.propertyName] : []), ...keys.filter(isRequired), ...keys])) {
    const constants = variants.map((variant) => variant.constantsAt(key));
    if (areDisjoint(constants)) return { key, values: constants, required: isRequired(key), mapped: false };
    if (key !== stated?.propertyName) continue;
    const mapped = tagsByTarget(stated);
    const values = variants.map(({ definition }) =>
      definition ? (mapped.get(definition) ?? definition.origin.path.slice(-1)) : [],
    );
    if (areDisjoint(values)) return { key, values, required: isRequired(key), mapped: true };
  }
  return undefined;
}

function tagsByTarget({ mapping, implicit }: Discriminator): ReadonlyMap<SchemaNode, readonly string[]> {
  const tags = new Map<SchemaNode, string[]>();
  for (const [tag, target] of [...mapping, ...implicit]) {
    const definition = dereference(target);
    tags.set(definition, [...(tags.get(definition) ?? []), tag]);
  }
  return tags;
}

function areDisjoint(lists: readonly (readonly Value[])[]): boolean {
  const interner = new Interner();
  return lists.every((values) => values.length > 0 && values.every((value) => interner.size === interner.idOf(value)));
}
