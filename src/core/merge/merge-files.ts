import type { Diagnostic } from '../diagnostics/error.ts';
import { count, quote } from '../diagnostics/words.ts';
import type { EditableText } from '../edit/editable.ts';
import { asOneValue } from '../formats/stream.ts';
import { FORMAT_TABLE } from '../formats/table.ts';
import type { Path } from '../value/pointer.ts';
import type { LazyValue } from '../value/value.ts';
import { differsOnlyByAliases } from './aliases.ts';
import { holding, withText } from './candidates.ts';
import { combineTexts, mergeByLines, withTheirMembers } from './combine-texts.ts';
import { commentsNotIn, commentsOf } from './comments.ts';
import { joinLines, lineBreakOf, splitLines } from './lines.ts';
import { findSections, lineRangeOf, type MarkedSection, type Resolution, writeMarkers } from './markers.ts';
import { type Conflict, mergeThreeWay, type ThreeWayOptions, type Versions } from './three-way.ts';

export interface MergeFilesOptions extends ThreeWayOptions {
  /** How many characters a conflict marker has; git's 7 unless given. */
  readonly markerSize?: number;
}

export interface MergedFile {
  /** In the encoding of our version. */
  readonly bytes: Buffer;
  /** Each with the line on which its markers start. */
  readonly conflicts: readonly (Conflict & { readonly line?: number })[];
  readonly notes: readonly Diagnostic[];
}

/** Merges three versions of a file by their values, and writes the result into our text. */
export function mergeFiles(given: Versions<EditableText>, options: MergeFilesOptions): MergedFile {
  const versions = asStreamsIfAny(given);
  const { base, ours, theirs } = versions;
  const result = mergeThreeWay({ base: base.value, ours: ours.value, theirs: theirs.value }, options);
  const { conflicts } = result;

  const byLines =
    FORMAT_TABLE[ours.input.format].hasTags && ours.text.includes('&') ? mergeByLines(versions) : undefined;
  const aliased = byLines?.isClean ? withText(ours, byLines.text) : undefined;
  if (aliased && differsOnlyByAliases(aliased, result, versions))
    return { bytes: aliased.bytes, conflicts: [], notes: [] };

  const [ourPaths, theirPaths] = (['ours', 'theirs'] as const).map((side) =>
    conflicts.map(({ members }) => members[side].map(({ path }) => path)),
  );
  const mine = combineTexts(versions, result.ours, ourPaths.flat());
  if (conflicts.length === 0) {
    return { bytes: mine.file.bytes, conflicts, notes: [...mine.notes, ...removedComments(versions, [mine.file])] };
  }

  const other = withTheirMembers(mine.file, theirs, result.theirs, theirPaths.flat());
  const resolutions = { ours: resolutionOf(mine.file, ourPaths), theirs: resolutionOf(other.file, theirPaths) };
  const narrow = findSections(resolutions, false);
  const sections = givesTheirs(narrow, ours, result.theirs) ? narrow : findSections(resolutions, true);
  const { lines, markerLines } = writeMarkers(
    sections,
    options.markerSize ?? 7,
    lineBreakOf(resolutions.ours.lines[0]) || '\n',
  );
  return {
    bytes: encodeMarked(ours, lines, sections[0].common.length === 0),
    conflicts: conflicts.map((conflict, index) => ({ ...conflict, line: markerLines.get(index) })),
    notes: [
      ...[...mine.notes, ...other.notes].filter(({ level }) => level === 'warning'),
      ...removedComments(versions, [mine.file, other.file]),
    ],
  };
}

/** git finds a marker only at the start of a line, so a UTF-8 byte-order mark goes after one that opens the text. */
function encodeMarked(file: EditableText, lines: readonly string[], opensWithMarker: boolean): Buffer {
  const bytes = file.encode(joinLines(lines));
  const { name, markLength } = file.input.encoding;
  if (!opensWithMarker || name !== 'utf-8' || markLength === 0) return bytes;
  const markerEnd = markLength + lines[0].length;
  return Buffer.concat([
    bytes.subarray(markLength, markerEnd),
    bytes.subarray(0, markLength),
    bytes.subarray(markerEnd),
  ]);
}

function resolutionOf(file: EditableText, paths: readonly (readonly Path[])[]): Resolution {
  return {
    lines: splitLines(file.text),
    ranges: paths.map((members) => members.map((path) => lineRangeOf(file, path))),
  };
}

/** A note on the comments that one side added to members which the other side removed. */
function removedComments(
  { base, ours, theirs }: Versions<EditableText>,
  merged: readonly EditableText[],
): Diagnostic[] {
  const sides = [ours, theirs].map(commentsOf);
  if (sides.every((comments) => comments.length === 0)) return [];
  const [old, kept] = [commentsOf(base), merged.flatMap(commentsOf)];
  const gone = sides.flatMap((comments) => commentsNotIn(commentsNotIn(comments, old), kept));
  if (gone.length === 0) return [];
  const others = gone.length > 1 ? `, as did ${count(gone.length - 1, 'other')}` : '';
  const message = `the new comment ${quote(gone[0].text)} went with a member that the other side removed${others}`;
  return [{ message, place: { file: ours.input.name } }];
}

/** Taking our side of every section gives our text by construction. Theirs has to be tried. */
function givesTheirs(sections: readonly MarkedSection[], file: EditableText, value: LazyValue): boolean {
  return (
    holding(file, joinLines(sections.flatMap(({ common, theirs }) => [...common, ...theirs])), value) !== undefined
  );
}

/** A side that adds a second document turns the file into a stream, so the versions with one are read as streams too. */
export function asStreamsIfAny<File extends Pick<EditableText, 'input' | 'value' | 'isStream' | 'source' | 'layout'>>(
  versions: Versions<File>,
): Versions<File> {
  const { base, ours, theirs } = versions;
  if (!base.isStream && !ours.isStream && !theirs.isStream) return versions;
  const asStream = (file: File): File => {
    if (file.isStream || FORMAT_TABLE[file.input.format].holds !== 'several') return file;
    const input = { ...file.input, selection: { stream: true } };
    return { ...file, ...asOneValue(input, [file]), input };
  };
  return { base: asStream(base), ours: asStream(ours), theirs: asStream(theirs) };
}
