import { JsonKnifeError, type Place } from '../core/diagnostics/error.ts';
import { describeConflict } from '../core/merge/describe.ts';
import { ARRAY_MODES, mergeLayers } from '../core/merge/layers.ts';
import { type Conflict, mergeThreeWay, type Versions } from '../core/merge/three-way.ts';
import { placeIn, type Subject } from '../core/patch/subject.ts';
import { formatPointer } from '../core/value/pointer.ts';
import type { LazyValue } from '../core/value/value.ts';
import { ANYTHING, checkOptions, listOf, oneOf, STRINGS, usageError } from './arguments.ts';
import type { Changed, InKind, OrdinaryObject, OrdinaryValue } from './kinds.ts';
import { REPORT_RULES, type ReportOptions, reporterOf } from './options.ts';
import { ValueConverter } from './values.ts';

export interface MergeOptions extends ReportOptions {
  /** What a later array does to an earlier one. By default it replaces it. */
  readonly arrays?: 'replace' | 'append' | 'union';
  /** The properties that identify the objects in an array. Items that agree on them are merged. */
  readonly key?: string | readonly string[];
}

export interface ThreeWayMergeOptions<Base = unknown> extends Omit<MergeOptions, 'arrays'> {
  /** The version that both sides started from. */
  readonly base: Base;
}

/** A place that two sides changed in ways that cannot both go in. */
export interface MergeConflict {
  /** Its JSON Pointer in our version. */
  readonly pointer: string;
  readonly message: string;
  /** For a text, the line on which its markers start. */
  readonly line?: number;
}

export interface ThreeWayMergeResult<Document = unknown> {
  /** The merged document. Where there is a conflict it holds our side. */
  readonly value: Document;
  /** Empty if the merge is clean. */
  readonly conflicts: MergeConflict[];
}

/** Arrays give an array, and objects an object. */
type Layered<Documents extends readonly unknown[]> = Documents[number] extends readonly unknown[]
  ? OrdinaryValue[]
  : Documents[number] extends object
    ? OrdinaryObject
    : OrdinaryValue;

/** Merges our version and theirs by what each changed in their common `base`. When in doubt it reports a conflict. */
export function merge<Ours, Theirs, Base>(
  sides: readonly [ours: Ours, theirs: Theirs],
  options: ThreeWayMergeOptions<Base>,
): ThreeWayMergeResult<Changed<Ours, [Theirs, Base]>>;
/** Lays each document over those before it: objects merge, `null` deletes, and anything else replaces. */
export function merge<Documents extends readonly unknown[]>(
  documents: readonly [...Documents],
  options?: MergeOptions,
): InKind<Documents, Layered<Documents>>;
export function merge(
  documents: readonly unknown[],
  options: MergeOptions & { readonly base?: unknown } = {},
): unknown {
  checkOptions('merge', options, { ...REPORT_RULES, arrays: oneOf(ARRAY_MODES), key: STRINGS, base: ANYTHING });
  const isThreeWay = options.base !== undefined;
  if (isThreeWay && options.arrays) throw usageError('the options base and arrays cannot be used together');
  if (!Array.isArray(documents) || (isThreeWay ? documents.length !== 2 : documents.length === 0)) {
    const wanted = isThreeWay ? 'two documents, ours and theirs' : 'at least one document';
    throw new JsonKnifeError(`a merge takes an array of ${wanted}`, { code: 'usage' });
  }
  const converter = new ValueConverter();
  const [first, ...others] = documents.map((document) => converter.takeAnnotated(document));
  if (!isThreeWay) return converter.give(layer({ value: first }, others, options));
  const versions = {
    base: { value: converter.takeAnnotated(options.base) },
    ours: { value: first },
    theirs: { value: others[0] },
  };
  const { value, conflicts } = mergeVersions(versions, options);
  return { value: converter.give(value), conflicts: conflicts.map(({ pointer, message }) => ({ pointer, message })) };
}

/** @internal */
export function layer(base: Subject, layers: readonly LazyValue[], options: MergeOptions): LazyValue {
  const arrays = options.arrays ?? 'replace';
  return mergeLayers(base, layers, { arrays, keys: listOf(options.key) }, reporterOf(options).warn);
}

/** @internal */
export function mergeVersions(
  { base, ours, theirs }: Versions<Subject>,
  options: MergeOptions,
): { value: LazyValue; conflicts: (MergeConflict & { place?: Place })[] } {
  const { ours: value, conflicts } = mergeThreeWay(
    { base: base.value, ours: ours.value, theirs: theirs.value },
    { keys: listOf(options.key), progress: options.progress },
  );
  return {
    value,
    conflicts: conflicts.map((conflict) => ({ ...publicConflict(conflict), place: placeIn(ours, conflict.path) })),
  };
}

/** @internal */
export function publicConflict(conflict: Conflict): MergeConflict {
  return { pointer: formatPointer(conflict.path), message: describeConflict(conflict) };
}
