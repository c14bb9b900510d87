import { replaceChildren } from './copy.ts';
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
    replaceChildren(copy, {
      inPlace: (child) => copyOf(child, excluded),
      member: copyOf,
      property: (child) => (isExcluded(child) ? { origin: child.origin, never: true, [flag]: true } : copyOf(child)),
      // A question about the data stays the same in both directions.
      question: (child) => child,
    });
  }
  return result;
}
