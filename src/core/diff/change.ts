import { escapeSegment } from '../value/pointer.ts';
import type { LazyValue } from '../value/value.ts';

/**
 * The last step of the way to a change; the root has none. An array item has up to three indexes: in the original,
 * in the new document, and `now`, once the earlier changes are applied.
 */
export interface Trail {
  readonly parent: Trail | undefined;
  readonly now: string | number;
  readonly before: string | number;
  readonly after: string | number;
}

/** The one model that every output of `diff` and `diff-info` is written from. Changes apply in order. */
export type Change =
  | { readonly kind: 'add'; readonly trail: Trail; readonly value: LazyValue }
  | { readonly kind: 'remove'; readonly trail: Trail; readonly old: LazyValue }
  | { readonly kind: 'replace'; readonly trail: Trail | undefined; readonly old: LazyValue; readonly value: LazyValue }
  /** Within one array; `from` is the item's index just before the move. */
  | { readonly kind: 'move'; readonly trail: Trail; readonly from: number };

export type Side = 'now' | 'before' | 'after';

/** Keys are strings and indexes numbers. */
export function segmentsOf(trail: Trail | undefined, side: Side): (string | number)[] {
  const segments: (string | number)[] = [];
  for (let step = trail; step; step = step.parent) segments.push(step[side]);
  return segments.reverse();
}

export function pointerOf(trail: Trail | undefined, side: Side): string {
  let pointer = '';
  for (let step = trail; step; step = step.parent) pointer = `/${escapeSegment(String(step[side]))}${pointer}`;
  return pointer;
}
