import { escapeSegment } from '../value/pointer.ts';
import type { LazyValue } from '../value/value.ts';

/**
 * The path to a change, as a list linked from its last segment; the root is `undefined`. An array item has up to three
 * indexes: `before` in the original, `after` in the new document, and `now` once the earlier changes are applied.
 */
export interface ChangePath {
  readonly parent: ChangePath | undefined;
  readonly now: string | number;
  readonly before: string | number;
  readonly after: string | number;
}

/** The one model that every output of `diff` and `diff-info` is written from. Changes apply in order. */
export type Change =
  | { readonly kind: 'add'; readonly path: ChangePath; readonly value: LazyValue }
  | { readonly kind: 'remove'; readonly path: ChangePath; readonly old: LazyValue }
  | {
      readonly kind: 'replace';
      readonly path: ChangePath | undefined;
      readonly old: LazyValue;
      readonly value: LazyValue;
    }
  /** Within one array; `from` is the item's index just before the move. */
  | { readonly kind: 'move'; readonly path: ChangePath; readonly from: number };

export type Side = 'now' | 'before' | 'after';

/** Keys are strings and indexes numbers. */
export function segmentsOf(path: ChangePath | undefined, side: Side): (string | number)[] {
  const segments: (string | number)[] = [];
  for (let step = path; step; step = step.parent) segments.push(step[side]);
  return segments.reverse();
}

export function pointerOf(path: ChangePath | undefined, side: Side): string {
  let pointer = '';
  for (let step = path; step; step = step.parent) pointer = `/${escapeSegment(String(step[side]))}${pointer}`;
  return pointer;
}
