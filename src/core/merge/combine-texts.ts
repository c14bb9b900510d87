// Gives a merged value a text that has the comments, spelling and layout of both sides.
//
// Each of the three versions is first edited to hold the merged value. They then differ only in what is not value, such
// as comments, and a merge by lines combines that. Every text is read back before it is taken.

import { type Diagnostic, JsonKnifeError } from '../diagnostics/error.ts';
import { count } from '../diagnostics/words.ts';
import { type EditableText, parsedAs } from '../edit/editable.ts';
import { rewrite } from '../edit/rewrite.ts';
import { readBack } from '../edit/verify.ts';
import { formatPointer, type Path } from '../value/pointer.ts';
import { isArray, type LazyValue, open } from '../value/value.ts';
import { type Comment, commentsNotIn, commentsOf, insertComments } from './comments.ts';
import { joinLines, type LineRange, mergeLines, splitLines } from './lines.ts';
import { lineRangeOf } from './markers.ts';
import type { Versions } from './three-way.ts';

export interface CombinedText {
  readonly file: EditableText;
  readonly notes: readonly Diagnostic[];
}

/** Undefined in place of a failure that has a fallback. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof JsonKnifeError && error.code !== 'limit') return undefined;
    throw error;
  }
}

export function mergeByLines(
  { base, ours, theirs }: Versions<EditableText>,
  reserved?: readonly LineRange[],
): { text: Buffer; isClean: boolean } {
  const { lines, isClean } = mergeLines(
    {
      base: splitLines(base.text),
      ours: splitLines(ours.text),
      theirs: splitLines(theirs.text),
    },
    reserved,
  );
  return { text: joinLines(lines), isClean };
}

/** The file with another text, if that parses and repeats no more keys than the file does. */
export function withText(file: EditableText, text: Buffer): EditableText | undefined {
  const read = (bytes: Buffer): { parsed: ReturnType<typeof parsedAs>; warnings: number } => {
    let warnings = 0;
    const parsed = parsedAs({ ...file.input, options: { ...file.input.options, warn: () => warnings++ } }, bytes);
    return { parsed, warnings };
  };
  return attempt(() => {
    const { parsed, warnings } = read(text);
    if (warnings > 0 && warnings > read(file.text).warnings) return undefined;
    return readBack(
      file,
      text,
      parsed.documents.map(({ value }) => value),
    );
  });
}

/** The file with another text, if that holds this value. */
export function holding(file: EditableText, text: Buffer, value: LazyValue): EditableText | undefined {
  const items = file.isStream ? open(value) : undefined;
  const documents = isArray(items)
    ? items
    : file.documents.map((document) => document.value).with(file.input.selection.document ?? 0, value);
  return attempt(() => readBack(file, text, documents, true)) && withText(file, text);
}

/** `disputed` are the members of the value that are ours in a conflict. They keep our comments, and take none of theirs. */
export function combineTexts(
  versions: Versions<EditableText>,
  value: LazyValue,
  disputed: readonly Path[],
): CombinedText {
  const direct = holding(versions.ours, mergeByLines(versions).text, value);
  if (direct && lostComments(direct, versions, disputed).length === 0) return { file: direct, notes: [] };

  const { file: ours, notes } = rewrite(versions.ours, { value, borrowsFrom: [versions.theirs] });
  if (versions.theirs.input.format !== ours.input.format) return { file: ours, notes };
  const [base, theirs] = [versions.base, versions.theirs].map((file) => attempt(() => rewrite(file, { value }).file));
  const byLines = (reserved: readonly Path[]): EditableText | undefined =>
    base &&
    theirs &&
    holding(
      ours,
      mergeByLines(
        { base, ours, theirs },
        reserved.map((path) => lineRangeOf(base, path)),
      ).text,
      value,
    );
  const merged = byLines(disputed) ?? (disputed.length > 0 ? byLines([]) : undefined) ?? ours;

  const lost = lostComments(merged, { base: base ?? versions.base, ours, theirs: theirs ?? versions.theirs }, disputed);
  if (lost.length === 0) return { file: merged, notes };
  const withComments = (comments: readonly Comment[]): EditableText | undefined =>
    holding(merged, joinLines(insertComments(merged, splitLines(merged.text), comments)), value);
  // A comment beside a member can end up inside a scalar of several lines, and one at the end of the text cannot.
  const restored =
    withComments(lost) ??
    withComments(lost.map((comment) => ({ ...comment, isBeside: false }))) ??
    withComments(lost.map(({ text }) => ({ text, isBeside: false })));
  if (restored) return { file: restored, notes };
  const message = `${count(lost.length, 'comment')} of the other side could not be kept, such as: ${lost[0].text}`;
  return { file: merged, notes: [...notes, { level: 'warning', message, place: { file: ours.input.name } }] };
}

/** The comments that a merged text should have and lacks: those that they added, and ours on disputed members. */
function lostComments(
  merged: EditableText,
  { base, ours, theirs }: Versions<EditableText>,
  disputed: readonly Path[],
): Comment[] {
  const pointers = new Set(disputed.map(formatPointer));
  const isDisputed = ({ owner }: Comment): boolean =>
    owner?.split('/').some((_, depth, segments) => pointers.has(segments.slice(0, depth + 1).join('/'))) ?? false;
  const theirComments = commentsOf(theirs);
  const added = new Set(theirComments.length > 0 ? commentsNotIn(theirComments, commentsOf(base)) : []);
  if (added.size === 0 && disputed.length === 0) return [];
  const present = commentsOf(merged);
  return [
    ...commentsNotIn(commentsOf(ours), present).filter(isDisputed),
    ...commentsNotIn(theirComments, present).filter((comment) => added.has(comment) && !isDisputed(comment)),
  ];
}
