import { quote } from '../diagnostics/words.ts';
import type { SchemaNode } from '../schema/node.ts';
import { conjuncts, dereference, isUnconstrained } from '../schema/walk.ts';
import { isScalar, type Value } from '../value/value.ts';
import { describeWanted, joinWords, quoteAll, showPattern } from './wording.ts';

/** `false`, or `{"not": {}}` as draft 4 has to write it. */
export function allowsNothing(schema: SchemaNode): boolean {
  const node = dereference(schema);
  return node.never === true || (node.not !== undefined && isUnconstrained(dereference(node.not)));
}

/** The values that a schema lists with `const` or `enum`, also as a union of such lists. */
export function listedValues(schema: SchemaNode): readonly Value[] | undefined {
  for (const node of conjuncts(schema)) {
    if (node.const !== undefined) return [node.const];
    if (node.enum) return node.enum;
    const lists = (node.anyOf ?? node.oneOf)?.map(listedValues);
    if (lists?.every((list) => list !== undefined)) return lists.flat();
  }
  return undefined;
}

const knownTags = new WeakMap<SchemaNode, Map<string, readonly Value[]>>();

/** The properties that a schema fixes to a few values, and so could tell it apart from its neighbours in a union. */
export function tagsOf(schema: SchemaNode): ReadonlyMap<string, readonly Value[]> {
  const known = knownTags.get(schema);
  if (known) return known;
  const tags = new Map<string, readonly Value[]>();
  knownTags.set(schema, tags);
  for (const [name, property] of conjuncts(schema).flatMap(({ properties = [] }) => [...properties])) {
    const values = listedValues(property);
    const isNarrower = values && values.length < (tags.get(name)?.length ?? Infinity);
    if (isNarrower && values.every(isScalar)) tags.set(name, values);
  }
  for (const { anyOf, oneOf } of conjuncts(schema)) {
    // What every branch of an inner union fixes is fixed by the union too.
    const [first, ...rest] = (anyOf ?? oneOf ?? []).map(tagsOf);
    for (const [name, values] of first ?? []) {
      const isShared = rest.every((other) => other.has(name));
      if (isShared && !tags.has(name))
        tags.set(name, [...new Set([values, ...rest.map((other) => other.get(name) ?? [])].flat())]);
    }
  }
  return tags;
}

/** What stands out about a schema, as a noun phrase: `an object with "file"`. It need not be the whole rule. */
export function summarise(schema: SchemaNode): string | undefined {
  const node = dereference(schema);
  const values = listedValues(node);
  if (values) return describeWanted({ values });
  if (node.pattern) return `a string matching ${showPattern(node.pattern.source)}`;
  const tags = [...tagsOf(node)]
    .slice(0, 2)
    .map(([name, list]) => `${quote(name)} is ${describeWanted({ values: list })}`);
  if (tags.length > 0) return `an object whose ${joinWords(tags, 'and')}`;
  if (node.required?.length) return `an object with ${quoteAll(node.required, 'and')}`;
  if (node.title) return quote(node.title);
  return node.types && hasOnly(node, ['types']) ? describeWanted({ types: node.types }) : undefined;
}

const WITHOUT_EFFECT = new Set([
  ...['origin', 'title', 'description', 'examples', 'default', 'deprecated', 'readOnly', 'writeOnly', 'extensions'],
  ...['nullAdded', 'assertsFormat', 'discriminator', 'baseOf'],
]);

/** Whether a node has no constraints besides these. */
export function hasOnly(node: SchemaNode, keywords: readonly (keyof SchemaNode)[]): boolean {
  return Object.entries(node).every(
    ([keyword, value]) =>
      value === undefined || WITHOUT_EFFECT.has(keyword) || keywords.includes(keyword as keyof SchemaNode),
  );
}
