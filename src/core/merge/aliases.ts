// A value behind a YAML alias changes when its anchor does, though nobody edited it. This tells the two apart.

import { segmentsOf } from '../diff/change.ts';
import { compare } from '../diff/compare.ts';
import type { Document } from '../formats/document.ts';
import type { Path } from '../value/pointer.ts';
import type { LazyValue } from '../value/value.ts';
import type { Sides, ThreeWayResult } from './three-way.ts';

/** Whether the value at a path is written elsewhere: it is an alias, lies behind one, or comes from a merge key. */
function isInherited(document: Document<LazyValue>, path: Path): boolean {
  let layout = document.layout();
  for (const segment of path) {
    const child = layout.children()?.get(segment);
    if (!child) return false;
    const isElsewhere = child.start < layout.start || child.start > layout.end;
    if (isElsewhere || document.source.slice(child.start, child.start + 1) === '*') return true;
    layout = child;
  }
  return false;
}

/**
 * Whether a text that was merged by lines departs from the merge of the values only where aliases follow their anchors.
 * If one side changes an anchor and the other adds an alias to it, that text is what both meant.
 */
export function differsOnlyByAliases(
  merged: Document<LazyValue>,
  result: ThreeWayResult,
  { ours, theirs }: Sides<Document<LazyValue>>,
): boolean {
  const isAliased = (path: Path): boolean => [merged, ours, theirs].some((document) => isInherited(document, path));
  let onlyAliases = result.conflicts.every(({ path }) => isAliased(path));
  compare(result.ours, merged.value, { arrays: 'aligned' }, ({ path }) => {
    onlyAliases &&= isAliased(segmentsOf(path, 'after').map(String));
  });
  return onlyAliases;
}
