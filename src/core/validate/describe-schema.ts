import { quote } from '../diagnostics/words.ts';
import type { SchemaNode } from '../schema/node.ts';
import { listedValues, tagsOf } from '../schema/tags.ts';
import { dereference, isUnconstrained, memoised } from '../schema/walk.ts';
import { isScalar, type Value } from '../value/value.ts';
import { describeWanted, joinWords, quoteAll, showPattern } from './wording.ts';

/** `false`, or `{"not": {}}` as draft 4 has to write it. */
export function allowsNothing(schema: SchemaNode): boolean {
  const node = dereference(schema);
  return node.never === true || (node.not !== undefined && isUnconstrained(dereference(node.not)));
}

/** The properties that a schema fixes to a few scalars, and so could tell it apart from its neighbours in a union. */
export const scalarTagsOf = memoised(
  (schema): ReadonlyMap<string, readonly Value[]> =>
    new Map([...tagsOf(schema)].filter(([, values]) => values.every(isScalar))),
);

/** What stands out about a schema, as a noun phrase: `an object with "file"`. It need not be the whole rule. */
export function summarise(schema: SchemaNode): string | undefined {
  const node = dereference(schema);
  const values = listedValues(node);
  if (values) return describeWanted({ values });
  if (node.pattern) return `a string matching ${showPattern(node.pattern.source)}`;
  const tags = [...scalarTagsOf(node)]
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
