// Writes git's conflict markers where two versions of a merged text differ.

import { lineBreakOf } from '../edit/byte-lines.ts';
import { type Document, layoutAt } from '../formats/document.ts';
import type { Path } from '../value/pointer.ts';
import type { LazyValue } from '../value/value.ts';
import { diffLines, type LineRange, linesIn } from './lines.ts';
import type { Sides } from './three-way.ts';

/** A merged text with every conflict decided for one side. */
export interface Resolution {
  readonly lines: readonly string[];
  /** For each conflict, the lines of this side's members. */
  readonly ranges: readonly (readonly LineRange[])[];
}

/** Lines that both sides share, followed by those of a conflict, if any. */
export interface MarkedSection extends Sides<readonly string[]> {
  readonly common: readonly string[];
  /** The indexes of the conflicts that lie in it. */
  readonly conflicts: readonly number[];
}

export function lineRangeOf(document: Document<LazyValue>, path: Path): LineRange {
  const layout = layoutAt(document, path);
  const [first, last] = [layout.key?.start ?? layout.start, layout.end].map((offset) =>
    document.source.position(offset),
  );
  return { start: first.line - 1, end: Math.max(first.line, last.column === 1 ? last.line - 1 : last.line) };
}

/** For each line, the indexes of the conflicts on it. */
function conflictsByLine({ lines, ranges }: Resolution): (number[] | undefined)[] {
  const byLine = new Array<number[] | undefined>(lines.length).fill(undefined);
  for (const [conflict, members] of ranges.entries()) {
    for (const { start, end } of members) {
      for (let line = start; line < Math.min(end, lines.length); line++) {
        const onLine = byLine[line];
        if (onLine) onLine.push(conflict);
        else byLine[line] = [conflict];
      }
    }
  }
  return byLine;
}

/**
 * Splits two texts into what they share and what conflicts. The lines of a conflicting member match no line of the other
 * side, so its brackets stay in one section. Other differences are decided for us, unless `markAll`.
 */
export function findSections({ ours, theirs }: Sides<Resolution>, markAll: boolean): MarkedSection[] {
  const [ourConflicts, theirConflicts] = [ours, theirs].map(conflictsByLine);
  const hunks = diffLines(
    ours.lines.map((line, index) => (ourConflicts[index] ? '<' : '=') + line),
    theirs.lines.map((line, index) => (theirConflicts[index] ? '>' : '=') + line),
  );
  const sections: MarkedSection[] = [];
  let next = 0;
  for (const { before, after } of hunks) {
    const [here, there] = [
      ourConflicts.slice(before.start, before.end),
      theirConflicts.slice(after.start, after.end),
    ].map((lists) => lists.flatMap((list) => list ?? []));
    const [mine, other] = [linesIn(ours.lines, before), linesIn(theirs.lines, after)];
    if ((here.length + there.length === 0 && !markAll) || mine.join('') === other.join('')) continue;
    // A member that only one side has is shown whole, even if it ends as its neighbour does.
    const [head, tail] = here.length > 0 && there.length > 0 ? sharedEnds(mine, other) : [0, 0];
    sections.push({
      common: ours.lines.slice(next, before.start + head),
      ours: mine.slice(head, mine.length - tail),
      theirs: other.slice(head, other.length - tail),
      conflicts: [...new Set([...here, ...there])],
    });
    next = before.end - tail;
  }
  return [...joinRelated(sections), { common: ours.lines.slice(next), ours: [], theirs: [], conflicts: [] }];
}

/**
 * Makes one section of those that must be decided together: the parts of one conflict, such as a TOML table that is spread
 * over the file, and each difference outside any conflict with its neighbour.
 */
function joinRelated(sections: readonly MarkedSection[]): MarkedSection[] {
  const lastSection = new Map(
    sections.flatMap(({ conflicts }, index) => conflicts.map((conflict) => [conflict, index])),
  );
  const groups: MarkedSection[][] = [];
  let reach = -1;
  let groupHasConflict = false;
  for (const [index, section] of sections.entries()) {
    const { conflicts } = section;
    if (index === 0 || (index > reach && conflicts.length > 0 && groupHasConflict)) groups.push([section]);
    else groups[groups.length - 1].push(section);
    groupHasConflict ||= conflicts.length > 0;
    for (const conflict of conflicts) reach = Math.max(reach, lastSection.get(conflict) ?? index);
  }
  return groups.map((group) => {
    const [ours, theirs] = (['ours', 'theirs'] as const).map((side) =>
      group.flatMap((section, index) => (index === 0 ? section[side] : section.common.concat(section[side]))),
    );
    return { common: group[0].common, ours, theirs, conflicts: group.flatMap(({ conflicts }) => conflicts) };
  });
}

function sharedEnds(a: readonly string[], b: readonly string[]): [head: number, tail: number] {
  const most = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < most && a[head] === b[head]) head++;
  while (head + tail < most && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  return [head, tail];
}

export interface MarkedText {
  readonly lines: readonly string[];
  /** By the index of a conflict, the number of the line on which its markers start. */
  readonly markerLines: ReadonlyMap<number, number>;
}

export function writeMarkers(sections: readonly MarkedSection[], markerSize: number, lineBreak: string): MarkedText {
  const lines: string[] = [];
  const markerLines = new Map<number, number>();
  const ended = (line: string): string => (lineBreakOf(line) ? line : line + lineBreak);
  for (const { common, ours, theirs, conflicts } of sections) {
    for (const line of common) lines.push(line);
    if (ours.length + theirs.length === 0) continue;
    for (const conflict of conflicts) if (!markerLines.has(conflict)) markerLines.set(conflict, lines.length + 1);
    const [opening, divider, closing] = ['<', '=', '>'].map((sign) => sign.repeat(markerSize));
    for (const line of [`${opening} ours`, ...ours, divider, ...theirs, `${closing} theirs`]) lines.push(ended(line));
  }
  return { lines, markerLines };
}
