import { type Colors, createColors } from '../core/diagnostics/colors.ts';
import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { type NamedSubject, type PartPair, pairFiles, pairResources } from '../core/diff/parts.ts';
import { describeChange, describeWhole } from '../core/diff/text.ts';
import { asOneValue } from '../core/formats/stream.ts';
import { decodeText, parseTextLazily } from '../core/formats/text.ts';
import type { Subject } from '../core/patch/subject.ts';
import { reviewMarkdown, reviewText } from '../core/review/print.ts';
import { type Review, startReview } from '../core/review/review.ts';
import { typeName } from '../core/value/value.ts';
import { BOOLEAN, checkOptions, checkText, oneOf } from './arguments.ts';
import { COMPARISON_OPTIONS, Comparison, type ComparisonOptions, DIFF_OPTIONS } from './diff.ts';
import { rulesOf } from './option-table.ts';
import { textOptionsOf } from './parse.ts';
import { ValueConverter } from './values.ts';

/** @internal */
export const READABLE_FORMATS = ['text', 'review', 'markdown'] as const;

export interface ReviewOptions extends ComparisonOptions {
  /** `review`, the default, is for a terminal and `markdown` for a comment. `text` lists each change with its pointer. */
  readonly format?: 'text' | 'review' | 'markdown';
  /** Pairs Kubernetes resources by API group, kind, namespace and name, and the items of their lists by `name`. */
  readonly byResource?: boolean;
  /** Colours the text for a terminal. */
  readonly color?: boolean;
}

/** The texts of files, by their names. A name tells its file's format. */
export type FileTexts = Readonly<Record<string, string | Uint8Array>>;

function comparisonFor(job: string, options: ReviewOptions): Comparison {
  const rules = rulesOf({ ...COMPARISON_OPTIONS, byResource: DIFF_OPTIONS.byResource });
  checkOptions(job, options, { ...rules, format: oneOf(READABLE_FORMATS), color: BOOLEAN });
  return new Comparison(options, 'aligned');
}

/** Describes the changes between two values for a person. The text is empty if there are none. */
export function review(original: unknown, updated: unknown, options: ReviewOptions = {}): string {
  const comparison = comparisonFor('review', options);
  const converter = new ValueConverter();
  const [before, after] = [original, updated].map((one) => [
    { name: '', subject: { value: converter.takeAnnotated(one) } },
  ]);
  return textOf({ before, after }, comparison, options);
}

/** Describes the changes between two sets of files, as `diff` does for two folders. */
export function reviewFiles(original: FileTexts, updated: FileTexts, options: ReviewOptions = {}): string {
  const comparison = comparisonFor('reviewFiles', options);
  const [before, after] = [original, updated].map((texts) => {
    if (typeof texts !== 'object' || texts === null || Array.isArray(texts))
      throw new JsonKnifeError('reviewFiles takes two objects, each with the text of every file under its name', {
        code: 'usage',
      });
    return Object.entries(texts).map(([name, content]) => {
      checkText(name, content);
      const { input, text } = decodeText(
        name,
        content,
        textOptionsOf({ warn: options.warn, progress: options.progress }),
      );
      return { name, subject: asOneValue(input, parseTextLazily(input, text)) };
    });
  });
  return textOf({ before, after, areFolders: true }, comparison, options);
}

function textOf(sides: Sides, comparison: Comparison, { format = 'review', color = false }: ReviewOptions): string {
  const parts: string[] = [];
  describeDifferences(sides, comparison, format, { colors: createColors(color), write: (text) => parts.push(text) });
  return parts.join('');
}

/** @internal The files of two versions. */
export interface Sides {
  readonly before: readonly NamedSubject[];
  readonly after: readonly NamedSubject[];
  /** Whether files may come and go. A path to ignore then starts at each document, however many a file has. */
  readonly areFolders?: boolean;
  /** What a review says of a file beside its name, even if its data is unchanged. */
  readonly remarks?: ReadonlyMap<string, readonly string[]>;
}

/** @internal Writes the differences for a person to read, and returns whether there are any. */
export function describeDifferences(
  sides: Sides,
  comparison: Comparison,
  format: (typeof READABLE_FORMATS)[number],
  output: { readonly colors: Colors; write(text: string): unknown },
): boolean {
  const { colors } = output;
  const collected = format === 'text' ? undefined : startReview(comparison.keys);
  for (const [name, remarks] of sides.remarks ?? []) collected?.file(name).remarks.push(...remarks);
  let differs = false;
  const pairs = pairsOf(sides, comparison.byResource, format);
  comparison.checkResources(pairs);
  for (const pair of pairs) {
    const { before, after } = pair;
    if (!before || !after) {
      differs = true;
      if (collected) collected.addWhole(pair);
      else output.write(describeWhole(pair, colors));
      continue;
    }
    const collect = collected?.collector(before, after);
    comparison.compareParts(
      before,
      after,
      { eachDocument: sides.areFolders, keepsResources: !!collected },
      (change) => {
        differs = true;
        if (collect) collect(change);
        else output.write(describeChange(change, before, after, colors));
      },
    );
  }
  comparison.reportKeys();
  if (!collected) return differs;
  if (sides.areFolders) markWholeFiles(sides, collected);
  for (const { remarks, resources } of collected.files.values())
    if (remarks.length + resources.size === 0) remarks.push('the data is unchanged');
  output.write(format === 'review' ? reviewText(collected, colors) : reviewMarkdown(collected));
  return differs;
}

function pairsOf({ before, after, areFolders }: Sides, byResource: boolean, format: string): PartPair[] {
  if (byResource) return pairResources(before, after);
  // The pointers of `--format text` for two files are those of a patch, which takes each file as it is.
  if (format === 'text' && !areFolders) return pairFiles(before, after);
  const streams = new Set([...before, ...after].filter(({ subject }) => subject.isStream).map(({ name }) => name));
  const aligned = (file: NamedSubject): NamedSubject =>
    streams.has(file.name) ? { ...file, subject: asStream(file.subject) } : file;
  return pairFiles(before.map(aligned), after.map(aligned));
}

/** A file of one document is a stream of one, beside a version that has more. */
function asStream(subject: Subject): Subject {
  if (!('source' in subject) || subject.isStream || typeName(subject.value) === 'array') return subject;
  return asOneValue({ name: subject.source.name, isAlwaysStream: true, selection: {} }, [subject]);
}

function markWholeFiles({ before, after }: Sides, collected: Review): void {
  const [old, current] = [before, after].map((files) => new Set(files.map(({ name }) => name)));
  for (const [name, { remarks }] of collected.files) {
    if (old.has(name) !== current.has(name)) remarks.push(old.has(name) ? 'deleted' : 'new file');
  }
}
