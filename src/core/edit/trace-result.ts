// Works out which old entry each part of a filter's result belongs to, so that comments follow their values.

import { JsonKnifeError } from '../diagnostics/error.ts';
import type { Progress } from '../diagnostics/reporter.ts';
import { stepCounter } from '../diagnostics/reporter.ts';
import { identical } from '../splice/identical.ts';
import { planMembers, type Trace } from '../splice/plan.ts';
import { annotate, annotationsOf, contentOf, tagOf } from '../value/annotations.ts';
import {
  isArray,
  isObject,
  isScalar,
  type LazyArray,
  type LazyObject,
  type LazyValue,
  MAX_DEPTH,
  open,
  type Scalar,
  TOO_DEEP,
  typeName,
} from '../value/value.ts';
import { type Origin, originOf, replacedOrigin } from './origins.ts';

export interface TraceOptions {
  /** For a result that is an array of documents: the old document that each replaces, where that is known. */
  readonly documents?: readonly (Origin | undefined)[];
  /** Returns the scalar to write for one that the filter has computed. */
  readonly settle: (computed: Scalar) => Scalar;
  /** Hears of an entry whose new value is of the same kind, but lacks its tag. */
  readonly onLostTag: (entry: Origin) => void;
  readonly progress?: Progress;
}

/** Returns the result without its marks, and the trace of its parts. `root` is the value that it is to replace. */
export function traceResult(
  root: Origin,
  result: LazyValue,
  options: TraceOptions,
): { value: LazyValue; trace: Trace } {
  const tracer = new Tracer(options);
  // The first pass shows which entries stay where they are. Only then can a move be told from a copy.
  const part = tracer.part(result, root, 0, false, options.documents);
  tracer.placeArrivals();
  return tracer.finish(part);
}

/** A part of the result. */
interface Part {
  readonly value: LazyValue;
  readonly depth: number;
  /** The old entry that it keeps, or that it was moved or copied from. */
  entry?: Origin;
  copied?: boolean;
  members?: Part[] | Map<string, Part>;
}

class Tracer {
  /** The old entries that a part keeps. With true, all that lies inside the entry is kept too. */
  private readonly kept = new Map<Origin, boolean>();
  private readonly guesses = new Map<LazyValue, Origin | undefined>();
  /** The parts that have no entry in their own container. */
  private arrivals: Part[] = [];
  private readonly step: () => void;

  constructor(private readonly options: TraceOptions) {
    this.step = stepCounter(options.progress);
  }

  part(
    value: LazyValue,
    entry: Origin | undefined,
    depth: number,
    copied?: boolean,
    given?: TraceOptions['documents'],
  ): Part {
    const part: Part = { value, depth, copied };
    if (entry) this.bind(part, entry, given);
    else this.arrivals.push(part);
    return part;
  }

  /** A value whose old entry is gone has moved, and any other is a copy. */
  placeArrivals(): void {
    while (this.arrivals.length > 0) {
      const round = this.arrivals.map((part) => ({ part, origin: this.sourceOf(part.value, part.depth) }));
      this.arrivals = [];
      // A container goes before its members, which are copies if it takes them along.
      round.sort((a, b) => (a.origin?.path.length ?? 0) - (b.origin?.path.length ?? 0));
      for (const { part, origin: source } of round) {
        // The root has no entry. Where it is wrapped, as by `{config: .}`, its members move.
        const origin = source?.parent ? source : undefined;
        part.copied = origin && this.isKept(origin);
        const isTraced = !part.copied || (originOf(part.value) && !isScalar(contentOf(part.value)));
        part.copied &&= !!isTraced;
        this.bind(part, isTraced ? origin : undefined);
      }
    }
  }

  finish({ value, entry, copied, members }: Part): { value: LazyValue; trace: Trace } {
    const origin = entry && { path: entry.path, value: entry.value };
    const same = origin && { value: origin.value, trace: { value: origin.value, origin, intact: true, copied } };
    if (same && value === entry.marked) return same;
    const { tag, spelling, keys } = annotationsOf(value);
    if (entry && !copied && !tag && tagOf(entry.value) && sameKind(value, entry)) this.options.onLostTag(entry);
    if (!members) {
      const scalar = open(value) as Scalar;
      const bare = annotate(originOf(value) ? scalar : this.options.settle(scalar), { tag, spelling });
      return same && identical(same.value, bare)
        ? same
        : { value: bare, trace: { value: bare, origin, intact: false, copied } };
    }
    const old = sameKind(value, entry)?.members;
    const parts = [...members.values()];
    const results = parts.map((member) => this.finish(member));
    const names = [...members.keys()];
    const olds = [...(old?.values() ?? [])];
    const isSame = (member: Origin, at: number): boolean =>
      member.key === names[at] && member === parts[at].entry && results[at].value === member.value;
    if (same && old && olds.length === parts.length && olds.every(isSame) && tagOf(value) === tagOf(same.value))
      return same;
    const collect = <T>(items: T[]): T[] | Map<string, T> =>
      Array.isArray(members) ? items : new Map(items.map((item, at) => [String(names[at]), item]));
    const bare = annotate(collect(results.map((result) => result.value)), { tag, keys });
    const traces = results.map(({ trace }, at) => {
      const { entry: own, copied: isCopy } = parts[at];
      const isRenamed = old && typeof names[at] === 'string' && own?.parent === entry && own?.key !== names[at];
      return isRenamed && !isCopy === !copied ? { ...trace, renamed: true } : trace;
    });
    const isTraced = old || traces.some((trace) => trace.origin ?? trace.members);
    const trace = { value: old ? (origin?.value ?? bare) : bare, origin, intact: !!old, copied };
    return { value: bare, trace: isTraced ? { ...trace, members: collect(traces) } : trace };
  }

  private bind(part: Part, entry: Origin | undefined, given?: TraceOptions['documents']): void {
    this.step();
    const { value, depth, copied } = part;
    part.entry = entry;
    if (entry && !copied) this.kept.set(entry, value === entry.marked);
    const opened = value === entry?.marked ? null : open(value);
    if (isScalar(opened)) return;
    if (depth > MAX_DEPTH) throw new JsonKnifeError(`the result cannot be written: ${TOO_DEEP}`, { code: 'limit' });
    const holder = sameKind(value, entry);
    if (isArray(opened)) {
      const entries = given ?? (holder && this.matchItems(opened, holder, depth));
      part.members = opened.map((item, at) => this.part(item, entries?.[at], depth + 1, copied));
      return;
    }
    const entries = holder && this.matchKeys(opened, holder, isObject(contentOf(value)), depth);
    part.members = new Map(
      Array.from(opened, ([key, member]) => [key, this.part(member, entries?.get(key), depth + 1, copied)]),
    );
  }

  private isKept(origin: Origin): boolean {
    for (let above = origin.parent; above; above = above.parent) if (this.kept.get(above)) return true;
    return this.kept.has(origin);
  }

  /** Returns a value's origin. A container that the filter has built is taken for the one that most of its members left. */
  private sourceOf(value: LazyValue, depth: number): Origin | undefined {
    const marked = originOf(value);
    if (marked || isScalar(contentOf(value)) || depth > MAX_DEPTH) return marked;
    if (this.guesses.has(value)) return this.guesses.get(value);
    const votes = new Map<Origin | undefined, number>();
    let best: Origin | undefined;
    for (const member of (open(value) as LazyArray | LazyObject).values()) {
      const parent = sameKind(value, this.sourceOf(member, depth + 1)?.parent);
      if (!parent) continue;
      votes.set(parent, (votes.get(parent) ?? 0) + 1);
      if ((votes.get(parent) ?? 0) > (votes.get(best) ?? 0)) best = parent;
    }
    this.guesses.set(value, best);
    return best;
  }

  /** A member keeps the entry of its key, unless its value has been renamed. `isRebuilt` says that the object is a new one. */
  private matchKeys(
    members: LazyObject,
    holder: Origin,
    isRebuilt: boolean,
    depth: number,
  ): Map<string, Origin | undefined> {
    const old = holder.members as ReadonlyMap<string, Origin>;
    const own = (value: LazyValue | undefined): Origin | undefined => {
      const origin = value === undefined ? undefined : originOf(value);
      return origin?.parent === holder ? origin : undefined;
    };
    const entries = new Map<string, Origin | undefined>();
    const taken = new Set<Origin | undefined>();
    const oldKeys = [...old.keys()];
    for (const [at, [key, member]] of [...members].entries()) {
      const origin = own(member) ?? (old.has(key) ? undefined : this.sourceOf(member, depth));
      if (origin?.parent !== holder || origin.key === key || taken.has(origin)) continue;
      const successor = members.get(String(origin.key));
      // Where the old key is still in use, only a value that has kept its place counts as renamed.
      if (successor !== undefined && (oldKeys[at] !== origin.key || (own(successor) ?? origin) === origin)) continue;
      entries.set(key, origin);
      taken.add(origin);
    }
    for (const key of members.keys()) if (!entries.has(key) && !taken.has(old.get(key))) entries.set(key, old.get(key));
    if (!isRebuilt || members.size !== old.size) return entries;
    // with_entries may change a key and its value at once. The entry is then known by its place.
    const isMostlyKnown = [...members.values()].some(own);
    const olds = old.values();
    for (const [key, member] of members) {
      const origin = olds.next().value as Origin;
      const isFree = !entries.get(key) && !originOf(member) && !taken.has(origin) && !members.has(String(origin.key));
      if (isFree && (isMostlyKnown || areAlike(key, String(origin.key)))) entries.set(key, origin);
    }
    return entries;
  }

  /** An item keeps the entry that it came from or replaces. Other items are matched by value with the old ones in their gap. */
  private matchItems(items: LazyArray, holder: Origin, depth: number): (Origin | undefined)[] {
    const old = holder.members as readonly Origin[];
    const entries: (Origin | undefined)[] = items.map(() => undefined);
    const taken = new Set<Origin>();
    for (const find of [originOf, replacedOrigin, (item: LazyValue) => this.sourceOf(item, depth)]) {
      for (const [at, item] of items.entries()) {
        const origin = entries[at] ? undefined : find(item);
        if (origin?.parent !== holder || taken.has(origin)) continue;
        entries[at] = origin;
        taken.add(origin);
      }
    }
    for (let start = 0, end = 0; start < items.length; start = end + 1) {
      for (end = start; end < items.length && !entries[end]; ) end++;
      if (end === start) continue;
      const first = start === 0 ? 0 : Number(entries[start - 1]?.key) + 1;
      const gap: Origin[] = [];
      for (let at = first; at < old.length && !taken.has(old[at]); at++) gap.push(old[at]);
      for (const origin of gap) taken.add(origin);
      if (gap.length === 1 && end === start + 1) entries[start] = gap[0];
      if (gap.length === 0 || entries[start]) continue;
      const steps = planMembers({ before: gap.map(({ value }) => value), after: items.slice(start, end) });
      // `map(. + 1)` makes numbers that equal other old ones by chance.
      const isArithmetic = gap.length === steps.length && steps.every(({ after }) => typeName(after) === 'number');
      for (const [at, { source }] of steps.entries()) entries[start + at] = gap[isArithmetic ? at : source];
    }
    return entries;
  }
}

/** Returns the origin if it is a container of the value's kind. */
function sameKind(value: LazyValue, origin: Origin | undefined): Origin | undefined {
  return origin && typeName(origin.value) === typeName(value) ? origin : undefined;
}

/** Whether one key is the other with a prefix or a suffix, in any case and with any punctuation. */
function areAlike(a: string, b: string): boolean {
  const [left, right] = [a, b]
    .map((key) => key.toLowerCase().replace(/[\s_.-]/g, ''))
    .sort((x, y) => y.length - x.length);
  return left.startsWith(right) || left.endsWith(right);
}
