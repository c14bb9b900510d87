import type { Annotations, SchemaNode } from '../../schema/node.ts';
import { reachable } from '../../schema/walk.ts';
import { directParts } from './facets.ts';
import type { Open } from './types.ts';

const NOTES = ['title', 'description', 'examples', 'default', 'deprecated', 'readOnly', 'writeOnly'] as const;

/** Of each note, the first that is given. */
export function mergeNotes(sources: readonly Annotations[]): Annotations {
  const merged: Open<Annotations> = {};
  for (const source of sources) {
    for (const note of NOTES) {
      if (merged[note] === undefined && source[note] !== undefined) Object.assign(merged, { [note]: source[note] });
    }
    if (source.extensions) merged.extensions = new Map([...source.extensions, ...(merged.extensions ?? [])]);
  }
  return merged;
}

/** What is written at these schemas and in their inline `allOf`, but not behind a `$ref`. */
export function localNotes(nodes: readonly SchemaNode[]): Annotations {
  return mergeNotes(reachable(nodes, (node) => directParts(node).filter((part) => part !== node.ref)));
}
