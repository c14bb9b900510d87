import type { Annotations, SchemaNode } from '../../schema/node.ts';
import { directConjuncts, reachable } from '../../schema/walk.ts';
import { hasBranches, LONE_BRANCHES } from './clauses.ts';

const NO_NOTES: Annotations = {};

/** Of each note, the first that is given. */
export function mergeNotes(sources: readonly Annotations[]): Annotations {
  let merged = NO_NOTES;
  for (const source of sources) {
    const { extensions } = source;
    merged = {
      title: merged.title ?? source.title,
      description: merged.description ?? source.description,
      examples: merged.examples ?? source.examples,
      default: merged.default === undefined ? source.default : merged.default,
      deprecated: merged.deprecated ?? source.deprecated,
      readOnly: merged.readOnly ?? source.readOnly,
      writeOnly: merged.writeOnly ?? source.writeOnly,
      extensions:
        extensions && merged.extensions
          ? new Map([...extensions, ...merged.extensions])
          : (extensions ?? merged.extensions),
    };
  }
  return merged;
}

/** What is written at these schemas and in their inline `allOf`, but not behind a `$ref`. */
export function localNotes(nodes: readonly SchemaNode[]): Annotations {
  if (!nodes.some(hasBranches)) return nodes.length === 1 ? nodes[0] : mergeNotes(nodes);
  return mergeNotes(
    reachable(nodes, (node) => directConjuncts(node, LONE_BRANCHES).filter((part) => part !== node.ref)),
  );
}
