import type { OpenNode, SchemaNode } from './node.ts';
import { conjuncts } from './walk.ts';

export type Direction = 'request' | 'response';

interface Task {
  readonly copy: OpenNode;
  readonly excluded: readonly string[];
}

/**
 * A copy of a schema as it applies to a request or a response. A `readOnly` property is then neither required nor
 * allowed in a request, and a `writeOnly` one likewise in a response. The copies keep their `origin`.
 */
export function forDirection(root: SchemaNode, direction: Direction): SchemaNode {
  const flag = direction === 'request' ? 'readOnly' : 'writeOnly';
  const isExcluded = (property: SchemaNode): boolean => conjuncts(property).some((part) => part[flag]);
  const copies = new Map<SchemaNode, Map<string, SchemaNode>>();
  const tasks: Task[] = [];

  // One part of an `allOf` may require a property that another part declares, so the names are handed down.
  const copyOf = (node: SchemaNode, inherited: readonly string[] = []): SchemaNode => {
    const declared = conjuncts(node).flatMap(({ properties = [] }) => [...properties]);
    const own = declared.filter(([, property]) => isExcluded(property)).map(([name]) => name);
    const excluded = [...new Set([...inherited, ...own])].sort();
    const variants = copies.get(node) ?? new Map<string, SchemaNode>();
    copies.set(node, variants);
    const known = variants.get(JSON.stringify(excluded));
    if (known) return known;
    const copy: OpenNode = { ...node };
    variants.set(JSON.stringify(excluded), copy);
    tasks.push({ copy, excluded });
    return copy;
  };

  const result = copyOf(root);
  for (const { copy, excluded } of tasks) {
    if (copy.required) copy.required = copy.required.filter((name) => !excluded.includes(name));
    redirectInPlace(copy, (child) => copyOf(child, excluded));
    redirectMembers(copy, copyOf, (child) =>
      isExcluded(child) ? { origin: child.origin, never: true, [flag]: true } : copyOf(child),
    );
  }
  return result;
}

type Replace = (child: SchemaNode) => SchemaNode;

function mapValues(named: ReadonlyMap<string, SchemaNode>, replace: Replace): Map<string, SchemaNode> {
  return new Map(Array.from(named, ([name, child]) => [name, replace(child)]));
}

/** `if` and `not` ask questions about the data, and those stay the same in both directions. */
function redirectInPlace(node: OpenNode, replace: Replace): void {
  for (const keyword of ['ref', 'ifTrue', 'ifFalse'] as const) {
    if (node[keyword]) node[keyword] = replace(node[keyword]);
  }
  for (const keyword of ['allOf', 'anyOf', 'oneOf'] as const) {
    if (node[keyword]) node[keyword] = node[keyword].map(replace);
  }
  if (node.dependentSchemas) node.dependentSchemas = mapValues(node.dependentSchemas, replace);
  if (node.discriminator) {
    node.discriminator = { ...node.discriminator, mapping: mapValues(node.discriminator.mapping, replace) };
  }
}

function redirectMembers(node: OpenNode, replace: Replace, replaceProperty: Replace): void {
  for (const keyword of [
    'items',
    'contains',
    'unevaluatedItems',
    'additionalProperties',
    'unevaluatedProperties',
  ] as const) {
    if (node[keyword]) node[keyword] = replace(node[keyword]);
  }
  if (node.prefixItems) node.prefixItems = node.prefixItems.map((item) => replace(item));
  if (node.properties) node.properties = mapValues(node.properties, replaceProperty);
  if (node.patternProperties) {
    node.patternProperties = node.patternProperties.map(({ pattern, schema }) => ({
      pattern,
      schema: replace(schema),
    }));
  }
}
