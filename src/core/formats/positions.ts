import type { JsonKnifeError } from '../diagnostics/error.ts';
import type { Position, Source } from '../diagnostics/source.ts';
import { escapeSegment } from '../value/pointer.ts';
import type { Layout, Range } from './document.ts';
import type { FindListener } from './json/finder.ts';
import type { Window } from './json/stream.ts';

/** `end` is just past the last character. */
export interface Extent {
  readonly start: Position;
  readonly end: Position;
}

/** Where a value, and its key if it has one, are written. */
export interface MemberRanges {
  readonly key?: Extent;
  readonly value: Extent;
}

function extentOf(source: Source, { start, end }: Range): Extent {
  return { start: source.position(start), end: source.position(end) };
}

export function memberRangesOf(source: Source, layout: Layout): MemberRanges {
  return { key: layout.key && extentOf(source, layout.key), value: extentOf(source, layout) };
}

/** Visits a value and then all that it holds, in order. */
export function walkLayout(layout: Layout, pointer: string, visit: (pointer: string, layout: Layout) => void): void {
  visit(pointer, layout);
  for (const [segment, child] of layout.children() ?? [])
    walkLayout(child, `${pointer}/${escapeSegment(segment)}`, visit);
}

/** Hears from a `Finder` where the value is in each document of a stream. */
export function memberRangesListener(
  onFound: (found: MemberRanges) => void,
  onMiss: (explain: () => JsonKnifeError) => void,
): FindListener {
  let key: Extent | undefined;
  let start: Position = { line: 1, column: 1 };
  let end = start;
  return {
    key({ source }: Window, from: number, to: number): void {
      key = extentOf(source, { start: from, end: to });
    },
    start({ source }: Window, offset: number): void {
      start = source.position(offset);
    },
    end({ source }: Window, offset: number): void {
      end = source.position(offset);
    },
    finish(miss?: () => JsonKnifeError): void {
      if (miss) onMiss(miss);
      else onFound({ key, value: { start, end } });
      key = undefined;
    },
  };
}
