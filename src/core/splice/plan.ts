// This folder has what the editors of all formats share, and knows no format itself. Start here: `planMembers` matches
// the members of a new value with the entries that a text has. `brackets.ts` and `gaps.ts` then rearrange those entries
// with their commas and comments. `core/edit` drives the editors and proves their results.

import { alignItems, pairIdentical } from '../align/align.ts';
import { isRenamed, probableIdentity } from '../align/names.ts';
import { Pairs } from '../align/pairs.ts';
import { annotationsOf } from '../value/annotations.ts';
import { equal } from '../value/equal.ts';
import { Interner } from '../value/interner.ts';
import type { Path } from '../value/pointer.ts';
import { isArray, isObject, type LazyArray, type LazyObject, type LazyValue, open } from '../value/value.ts';
import { identical } from './identical.ts';

/** A member of the old document. */
export interface OldMember {
  readonly path: Path;
  readonly value: LazyValue;
}

/**
 * Where the parts of a new value come from. Comparing values cannot tell which of two equal items was removed, or a
 * renamed key from a new one, and that decides where comments go.
 */
export interface Trace {
  /** The value that was put here, before any change to its members. */
  readonly value: LazyValue;
  /** The member whose comments this one carries. */
  readonly origin?: OldMember;
  /** Whether `value` is the origin's own rather than a replacement. */
  readonly intact: boolean;
  readonly copied?: boolean;
  /** Whether the origin is an entry of the same object, which is to stay as it is written but for its key. */
  readonly renamed?: boolean;
  /** The traces of the members, once an operation has reached inside the value. */
  members?: Trace[] | Map<string, Trace>;
}

/** What a value is to become. A new one has no `before`. */
export interface ValueChange {
  readonly before?: LazyValue;
  readonly after: LazyValue;
  readonly trace?: Trace;
}

/** One entry of a collection as it is to be written. */
export interface Step extends ValueChange {
  /** The index of the written entry that it keeps, or NEW. */
  readonly source: number;
  readonly key?: string;
  /** How the key is written in the YAML that it comes from, where that matters. */
  readonly keySpelling?: string;
  /** For a value that was moved or copied here, its path in the old document. */
  readonly from?: Path;
  /** The key that the written entry has, if `key` is to replace it. */
  readonly oldKey?: string;
}

export const NEW = -1;

export function isUnchanged({ before, after, trace }: ValueChange): boolean {
  return before !== undefined && !trace?.members && identical(before, after);
}

/** Whether the steps keep all of `count` entries, each where it is. */
export function keepsOrder(steps: readonly { readonly source: number }[], count: number): boolean {
  return steps.length === count && steps.every(({ source }, index) => source === index);
}

/** The members of a new container, each matched with one of the old. Sources count the old value's members. */
export function planMembers(change: ValueChange): Step[] {
  const before = change.before === undefined ? undefined : open(change.before);
  const after = open(change.after);
  if (isArray(after)) return planItems(isArray(before) ? before : undefined, after, change.trace);
  const steps = isObject(after) ? planKeys(isObject(before) ? before : undefined, after, change.trace) : [];
  const { keys } = annotationsOf(change.after);
  return keys ? steps.map((step) => ({ ...step, keySpelling: keys.get(step.key ?? '') })) : steps;
}

/** The key or index that a traced member had in the container that it is still in. */
function ownSegment(member: Trace | undefined, container: Trace | undefined): string | undefined {
  const path = member?.origin?.path;
  const parent = container?.origin?.path;
  if (!path || !parent || path.length !== parent.length + 1 || !member.copied !== !container.copied) return undefined;
  return parent.every((segment, depth) => segment === path[depth]) ? path[parent.length] : undefined;
}

function arrival(after: LazyValue, trace: Trace | undefined, key?: string): Step {
  return { source: NEW, key, before: trace?.origin?.value, after, trace, from: trace?.origin?.path };
}

function planKeys(before: LazyObject | undefined, after: LazyObject, container: Trace | undefined): Step[] {
  const indexes = new Map(Array.from(before?.keys() ?? [], (key, index) => [key, index]));
  const traces = container?.members instanceof Map ? container.members : undefined;
  return Array.from(after, ([key, member]) => {
    const trace = traces?.get(key);
    const source = indexes.get(key);
    if (source === undefined) return arrival(member, trace, key);
    if (!trace?.origin || ownSegment(trace, container) === key)
      return { source, key, before: before?.get(key), after: member, trace };
    // A member that moves over another brings its own comments. A copy brings none, so those of the entry stay.
    return { ...arrival(member, trace, key), source: trace.copied ? source : NEW };
  });
}

function planItems(before: LazyArray | undefined, after: LazyArray, container: Trace | undefined): Step[] {
  const traces = Array.isArray(container?.members) ? container.members : undefined;
  if (!before) return after.map((item, index) => arrival(item, traces?.[index]));
  const sources =
    traces && container?.intact
      ? tracedSources(traces, container)
      : matchItems(before, after).map((source, index) => (traces?.[index].origin ? NEW : source));
  return after.map((item, index) => {
    const [source, trace] = [sources[index], traces?.[index]];
    return source === NEW ? arrival(item, trace) : { source, before: before[source], after: item, trace };
  });
}

function tracedSources(traces: readonly Trace[], container: Trace): number[] {
  const taken = new Set<number>();
  return traces.map((trace) => {
    const source = Number(ownSegment(trace, container) ?? NEW);
    if (taken.has(source)) return NEW;
    taken.add(source);
    return source;
  });
}

/**
 * Matches by alignment, unless replacing items where they stand explains the change with fewer edits. An item with a name
 * is matched with the one that had that name, so that no comment passes to a neighbour.
 */
function matchItems(before: LazyArray, after: LazyArray): number[] {
  const inPlace = after.map((_, index) => index);
  const replacements =
    before.length === after.length ? after.filter((item, index) => !equal(before[index], item)).length : Infinity;
  if (replacements <= 1) return inPlace;
  const byNames = matchNames(before, after);
  if (byNames) return byNames;
  const { sources, stays } = alignItems(before, after);
  let edits = before.length;
  for (const [index, source] of sources.entries()) {
    if (source === NEW) edits++;
    else if (stays[index] && equal(before[source], after[index])) edits--;
  }
  return replacements < edits ? inPlace : Array.from(sources);
}

/** Undefined unless a name is at another index than it was. An item that stays where it is may have been renamed. */
function matchNames(before: LazyArray, after: LazyArray): number[] | undefined {
  const staysNamed = (item: LazyValue, index: number): boolean =>
    equal(before[index], item) || !isRenamed(before[index], item);
  if (before.length === after.length && after.every(staysNamed)) return undefined;
  const namesOf = (item: LazyValue): LazyValue | undefined => {
    const names = probableIdentity(item);
    return names === item ? undefined : names;
  };
  const named = new Pairs(before.length, after.length);
  pairIdentical(before, after, named, namesOf);
  if (named.sources.every((source, index) => source === NEW || source === index)) return undefined;
  const lasting = new Interner();
  for (const [index, source] of named.sources.entries())
    if (source !== NEW) lasting.idOf(probableIdentity(after[index]));
  const count = lasting.size;
  const identify = (item: LazyValue): LazyValue | undefined => {
    const names = namesOf(item);
    return names !== undefined && lasting.idOf(names) < count ? names : undefined;
  };
  const { sources, stays } = alignItems(before, after, { identify });
  const isReplaced = (source: number, index: number): boolean =>
    source !== NEW &&
    (!stays[index] || (before.length === after.length && source !== index)) &&
    isRenamed(before[source], after[index]);
  return Array.from(sources, (source, index) => (isReplaced(source, index) ? NEW : source));
}

/**
 * Makes each renamed member keep its written entry, for an editor that can give an entry a new key. To any other, the
 * member arrives as a moved one. `keys` are those of the written entries, with undefined for one that cannot be renamed.
 */
export function withRenames(steps: Step[], keys: readonly (string | undefined)[]): Step[] {
  if (!steps.some(({ trace }) => trace?.renamed)) return steps;
  const free = new Map<string | undefined, number>();
  for (const [entry, key] of keys.entries()) free.set(key, free.has(key) ? NEW : entry);
  for (const { source, key } of steps) if (source !== NEW) free.delete(key);
  return steps.map((step) => {
    const oldKey = step.trace?.renamed ? step.from?.at(-1) : undefined;
    const source = oldKey === undefined ? NEW : (free.get(oldKey) ?? NEW);
    return source === NEW ? step : { ...step, source, oldKey, from: undefined };
  });
}

/**
 * Turns steps over an object's members into steps over its written entries. Those differ where a key is repeated:
 * the last entry holds the value, and the earlier ones, for which `shadowed` gives the step, stay as long as it does.
 */
export function overEntries(
  steps: readonly Step[],
  keys: readonly (string | undefined)[],
  shadowed: (entry: number) => Step,
): Step[] {
  const entriesOf = new Map<string | undefined, number[]>();
  for (const [entry, key] of keys.entries()) entriesOf.set(key, [...(entriesOf.get(key) ?? []), entry]);
  const planned = steps.flatMap((step) => {
    const entries = step.source === NEW ? undefined : entriesOf.get(step.oldKey ?? step.key);
    if (!entries) return [step];
    return [...entries.slice(0, -1).map(shadowed), { ...step, source: entries[entries.length - 1] }];
  });
  const members = steps.filter(({ source }) => source !== NEW);
  if (members.some(({ source }, index) => index > 0 && source < members[index - 1].source)) return planned;
  // The old entries keep their order, and each new one goes before the one that is to follow it.
  let next = keys.length;
  const ranked = planned.reverse().map((step) => {
    if (step.source !== NEW) next = step.source;
    return { step, rank: next };
  });
  return ranked
    .reverse()
    .sort((a, b) => a.rank - b.rank)
    .map(({ step }) => step);
}
