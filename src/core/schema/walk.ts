import type { Assertions, SchemaNode } from './node.ts';
import { matches, type PatternMatcher } from './patterns.ts';

function present(nodes: readonly (SchemaNode | undefined)[]): SchemaNode[] {
  return nodes.filter((node) => node !== undefined);
}

/** The schemas that apply to the same value as `node`. */
export function inPlaceChildren(node: SchemaNode): SchemaNode[] {
  const { ref, allOf, anyOf, oneOf, not, if: condition, dependentSchemas } = node;
  // Most nodes have none, and this runs for every node that is linked.
  if (!(ref ?? allOf ?? anyOf ?? oneOf ?? not ?? condition ?? dependentSchemas)) return [];
  const branches = [...(allOf ?? []), ...(anyOf ?? []), ...(oneOf ?? [])];
  return present([ref, ...branches, not, condition, node.ifTrue, node.ifFalse, ...(dependentSchemas?.values() ?? [])]);
}

/** The schemas that apply to the items, members or keys of the value. */
export function memberChildren(node: SchemaNode): SchemaNode[] {
  const { prefixItems, items, contains, unevaluatedItems, properties, patternProperties } = node;
  const { additionalProperties, propertyNames, unevaluatedProperties } = node;
  const ofItems = prefixItems ?? items ?? contains ?? unevaluatedItems;
  const ofMembers = properties ?? patternProperties ?? additionalProperties ?? propertyNames ?? unevaluatedProperties;
  if (!ofItems && !ofMembers) return [];
  return present([
    ...(prefixItems ?? []),
    items,
    contains,
    unevaluatedItems,
    ...(properties?.values() ?? []),
    ...(patternProperties ?? []).map(({ schema }) => schema),
    additionalProperties,
    propertyNames,
    unevaluatedProperties,
  ]);
}

export function childrenOf(node: SchemaNode): SchemaNode[] {
  const inPlace = inPlaceChildren(node);
  return inPlace.length === 0 ? memberChildren(node) : inPlace.concat(memberChildren(node));
}

/** The roots and every node that they lead to, each once, nearest first. */
export function reachable(roots: Iterable<SchemaNode>, next = childrenOf): SchemaNode[] {
  const found = new Set(roots);
  for (const node of found) for (const child of next(node)) found.add(child);
  return [...found];
}

/** The `anyOf` and the `oneOf` of a node, as far as it has them. */
export function unionsOf({ anyOf, oneOf }: SchemaNode): (readonly SchemaNode[])[] {
  return [anyOf, oneOf].filter((branches) => branches !== undefined);
}

export interface ConjunctOptions {
  /** Count the only branch of an `anyOf` or `oneOf` too. */
  readonly loneBranches?: boolean;
}

/** The schemas that always apply beside a node's own keywords: the target of `$ref`, then the parts of `allOf`. */
export function directConjuncts(node: SchemaNode, { loneBranches }: ConjunctOptions = {}): SchemaNode[] {
  const { ref, allOf = [] } = node;
  const parts = ref ? [ref, ...allOf] : [...allOf];
  return loneBranches ? parts.concat(...unionsOf(node).filter((branches) => branches.length === 1)) : parts;
}

/** The nodes and all that apply whenever they do, each once, nearest first. */
export function conjunctsOfAll(nodes: Iterable<SchemaNode>, options?: ConjunctOptions): SchemaNode[] {
  return reachable(nodes, (node) => directConjuncts(node, options));
}

/** The node and all that apply whenever it does, through `$ref` and `allOf`. */
export function conjuncts(node: SchemaNode): SchemaNode[] {
  return node.ref || node.allOf ? conjunctsOfAll([node]) : [node];
}

/** A function of a linked node that works out each answer once. */
export function memoised<Answer, Node extends object = SchemaNode>(
  work: (node: Node) => Answer,
): (node: Node) => Answer {
  const answers = new WeakMap<Node, Answer>();
  return (node) => {
    const known = answers.get(node);
    if (known !== undefined || answers.has(node)) return known as Answer;
    const answer = work(node);
    answers.set(node, answer);
    return answer;
  };
}

const ASSERTIONS: readonly (keyof Assertions)[] = [
  'never',
  'types',
  'const',
  'enum',
  'minimum',
  'maximum',
  'exclusiveMinimum',
  'exclusiveMaximum',
  'multipleOf',
  'minLength',
  'maxLength',
  'pattern',
  'format',
  'minItems',
  'maxItems',
  'uniqueItems',
  'required',
  'minProperties',
  'maxProperties',
  'dependentRequired',
];

function hasAssertions(node: SchemaNode): boolean {
  return ASSERTIONS.some((keyword) => node[keyword] !== undefined);
}

/** Whether it is `true` or `{}`, annotations aside. */
export function isUnconstrained(node: SchemaNode): boolean {
  return !hasAssertions(node) && childrenOf(node).length === 0;
}

/** Whether it is a `$ref` and nothing more, annotations aside. */
export function isBareRef(node: SchemaNode): node is SchemaNode & { readonly ref: SchemaNode } {
  return node.ref !== undefined && !hasAssertions(node) && childrenOf(node).length === 1;
}

/** The first node along a chain of bare references that says something of its own. */
export function dereference(node: SchemaNode): SchemaNode {
  let target = node;
  while (isBareRef(target)) target = target.ref;
  return target;
}

/** The schemas that `properties`, `patternProperties` and `additionalProperties` apply to a member. */
export function schemasForKey(node: SchemaNode, key: string, patterns?: PatternMatcher): SchemaNode[] {
  const declared = declaredSchemasForKey(node, key, patterns);
  return declared.length === 0 && node.additionalProperties ? [node.additionalProperties] : declared;
}

/** The schemas that `properties` and `patternProperties` apply to a member. */
export function declaredSchemasForKey(node: SchemaNode, key: string, patterns?: PatternMatcher): SchemaNode[] {
  const named = node.properties?.get(key);
  const found = named ? [named] : [];
  for (const { pattern, schema } of node.patternProperties ?? []) {
    if (patterns ? patterns.matches(pattern, key) : matches(pattern, key)) found.push(schema);
  }
  return found;
}

/** The schema that `prefixItems` or `items` applies to an item. */
export function schemaForIndex(node: SchemaNode, index: number): SchemaNode | undefined {
  return node.prefixItems?.[index] ?? node.items;
}
