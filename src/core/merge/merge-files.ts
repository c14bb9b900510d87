import type { Diagnostic } from '../diagnostics/error.ts';
import type { EditableText } from '../edit/editable.ts';
import { asOneValue } from '../formats/stream.ts';
import { FORMAT_TABLE } from '../formats/table.ts';
import type { LazyValue } from '../value/value.ts';
import { differsOnlyByAliases } from './aliases.ts';
import { combineTexts, holding, mergeByLines, withText } from './combine-texts.ts';
import { joinLines, lineBreakOf, splitLines } from './lines.ts';
import { findSections, lineRangeOf, type Resolution, type Section, writeMarkers } from './markers.ts';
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

  const resolve = (side: 'ours' | 'theirs'): Resolution & ReturnType<typeof combineTexts> => {
    const paths = conflicts.map(({ members }) => members[side].map(({ path }) => path));
    const isSwapped = side === 'theirs' && theirs.input.format === ours.input.format;
    const { file, notes } = combineTexts(
      isSwapped ? { base, ours: theirs, theirs: ours } : versions,
      result[side],
      paths.flat(),
    );
    const ranges = paths.map((members) => members.map((path) => lineRangeOf(file, path)));
    return { file, notes, lines: splitLines(file.text), ranges };
  };
  const mine = resolve('ours');
  if (conflicts.length === 0) return { bytes: mine.file.bytes, conflicts, notes: mine.notes };

  const resolutions = { ours: mine, theirs: resolve('theirs') };
  const narrow = findSections(resolutions, false);
  const sections = givesTheirs(narrow, ours, result.theirs) ? narrow : findSections(resolutions, true);
  const { lines, markerLines } = writeMarkers(sections, options.markerSize ?? 7, lineBreakOf(mine.lines[0]) || '\n');
  return {
    bytes: ours.encode(joinLines(lines)),
    conflicts: conflicts.map((conflict, index) => ({ ...conflict, line: markerLines.get(index) })),
    notes: mine.notes.filter(({ level }) => level === 'warning'),
  };
}

/** Taking our side of every section gives our text by construction. Theirs has to be tried. */
function givesTheirs(sections: readonly Section[], file: EditableText, value: LazyValue): boolean {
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
