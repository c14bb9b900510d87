import { quote } from '../report/words.ts';
import type { SchemaNode } from '../schema/node.ts';
import { conjuncts, dereference } from '../schema/walk.ts';
import { isScalar, type Value } from '../value/value.ts';
import { describeWanted, joinWords, quoteAll, showPattern } from './wording.ts';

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

/** The properties that a schema fixes to a few values, and so could tell it apart from its neighbours in a union. */
export function tagsOf(schema: SchemaNode): Map<string, readonly Value[]> {
  const tags = new Map<string, readonly Value[]>();
  for (const [name, property] of conjuncts(schema).flatMap(({ properties = [] }) => [...properties])) {
    const values = listedValues(property);
    const isNarrower = values && values.length < (tags.get(name)?.length ?? Infinity);
    if (isNarrower && values.every(isScalar)) tags.set(name, values);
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
