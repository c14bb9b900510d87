import { type Dialect, DRAFTS, type Draft } from '../dialect.ts';
import { locationOf } from '../location.ts';
import type { SchemaNode } from '../node.ts';

export function isSameDialect(a: Dialect, b: Dialect): boolean {
  return a.draft === b.draft && a.lenient === b.lenient && a.openapi === b.openapi && a.vocabularies === b.vocabularies;
}

/** The oldest draft in which a node means what it does now. */
function draftNeeded(node: SchemaNode, hasUnevaluatedItems: boolean): Draft {
  const { dialect } = locationOf(node).resource;
  if (node.containsEvaluates && hasUnevaluatedItems) return '2020-12';
  const needsLater = node.unevaluatedItems ?? node.unevaluatedProperties ?? node.minContains ?? node.maxContains;
  if (needsLater !== undefined && DRAFTS.indexOf(dialect.draft) < DRAFTS.indexOf('2019-09')) return '2019-09';
  return dialect.lenient && dialect.draft === '4' ? '7' : dialect.draft;
}

/** The dialect of a bundle: that of its root, unless some part needs a later draft or the root's has no name. */
export function chooseTarget(root: Dialect, nodes: readonly SchemaNode[]): Dialect {
  const hasUnevaluatedItems = nodes.some((node) => node.unevaluatedItems);
  const isPlain = !root.openapi && !root.vocabularies && (!root.lenient || root.draft === '7');
  const foreign = isPlain ? nodes.filter((node) => !isSameDialect(locationOf(node).resource.dialect, root)) : nodes;
  const latest = (some: readonly SchemaNode[]): Draft => {
    const needed = new Set([root.draft, ...some.map((node) => draftNeeded(node, hasUnevaluatedItems))]);
    return DRAFTS.findLast((draft) => needed.has(draft)) as Draft;
  };
  return isPlain && latest(foreign) === root.draft ? root : { draft: latest(nodes) };
}

/** A bundle keeps the loop between a base and its subtypes as the author wrote it. */
export function asWritten(node: SchemaNode): SchemaNode {
  return node.baseOf ?? node;
}
