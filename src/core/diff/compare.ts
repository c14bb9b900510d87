import { step } from '../diagnostics/pulse.ts';
import {
  Deferred,
  isArray,
  isObject,
  isScalar,
  type LazyArray,
  type LazyObject,
  type LazyValue,
  open,
} from '../value/value.ts';
import { type AlignOptions, alignItems, type Pairing, pairByIndex } from './align.ts';
import type { Change, Trail } from './change.ts';
import { Occupancy } from './occupancy.ts';
import { UNPAIRED } from './pairs.ts';
import { placeItems } from './rearrange.ts';
import { Tolerance } from './tolerance.ts';

export interface CompareOptions {
  /** `rearranged` first puts each new array in the original's order, so order alone is no change. */
  readonly arrays: 'aligned' | 'index' | 'rearranged';
  /** Properties that identify the objects in an array. */
  readonly keys?: readonly string[];
  readonly leniency?: Tolerance;
}

/** Emits the changes that turn `before` into `after`, in an order in which they can be applied. */
export function compare(
  before: LazyValue,
  after: LazyValue,
  options: CompareOptions,
  emit: (change: Change) => void,
): void {
  new Comparer(options, emit).values(before, after, undefined, options.leniency ?? new Tolerance());
}

/** A pairing of `before` with `order`, which lists indexes of the new array; all of them in turn unless given. */
interface ItemPlan extends Pairing {
  readonly order?: readonly number[];
}

class Comparer {
  constructor(
    private readonly options: CompareOptions,
    private readonly emit: (change: Change) => void,
  ) {}

  values(old: LazyValue, value: LazyValue, trail: Trail | undefined, leniency: Tolerance): void {
    step();
    if (leniency.ignored || (old instanceof Deferred && value instanceof Deferred && old.quickEquals(value))) return;
    const [before, after] = isScalar(old) || isScalar(value) ? [null, null] : [open(old), open(value)];
    if (isObject(before) && isObject(after)) this.objects(before, after, trail, leniency);
    else if (isArray(before) && isArray(after)) this.arrays(before, after, trail, leniency);
    else if (!leniency.same(old, value)) this.emit({ kind: 'replace', trail, old, value });
  }

  private objects(before: LazyObject, after: LazyObject, parent: Trail | undefined, leniency: Tolerance): void {
    const trailTo = (key: string): Trail => ({ parent, now: key, before: key, after: key });
    for (const [key, old] of before) {
      const value = after.get(key);
      if (value === old) continue;
      const inner = leniency.at(key);
      if (value !== undefined) this.values(old, value, trailTo(key), inner);
      else if (!inner.ignored) this.emit({ kind: 'remove', trail: trailTo(key), old });
    }
    for (const [key, value] of after) {
      if (!before.has(key) && !leniency.at(key).ignored) this.emit({ kind: 'add', trail: trailTo(key), value });
    }
  }

  /** Walks a row that has a slot for every old item and every new place, so an item's index is a count of slots. */
  private arrays(before: LazyArray, after: LazyArray, parent: Trail | undefined, leniency: Tolerance): void {
    const { sources, stays, settled, order } = this.plan(before, after, leniency);
    const { oldSlots, newSlots } = layOutSlots(before.length, sources, stays);
    const row = new Occupancy(before.length + after.length);
    for (const slot of oldSlots) row.fill(slot);
    const kept = new Uint8Array(before.length);
    for (const source of sources) if (source !== UNPAIRED) kept[source] = 1;

    let passed = 0;
    const removeUpTo = (slot: number): void => {
      for (; passed < before.length && oldSlots[passed] < slot; passed++) {
        if (kept[passed] === 1 || leniency.at(passed).ignored) continue;
        const now = row.filledBefore(oldSlots[passed]);
        row.vacate(oldSlots[passed]);
        this.emit({ kind: 'remove', trail: { parent, now, before: passed, after: now }, old: before[passed] });
      }
    };
    for (let place = 0; place < sources.length; place++) {
      const slot = newSlots[place];
      removeUpTo(slot);
      if (stays[place] === 1 && settled?.[place] === 1) continue;
      const source = sources[place];
      const index = order ? order[place] : place;
      const inner = leniency.at(source === UNPAIRED ? index : source);
      if (inner.ignored) continue;
      const moves = source !== UNPAIRED && stays[place] === 0;
      const from = moves ? row.filledBefore(oldSlots[source]) : UNPAIRED;
      if (moves) row.vacate(oldSlots[source]);
      if (stays[place] === 0) row.fill(slot);
      const now = row.filledBefore(slot);
      const trail: Trail = { parent, now, before: source === UNPAIRED ? now : source, after: index };
      if (moves && from !== now) this.emit({ kind: 'move', trail, from });
      if (source === UNPAIRED) this.emit({ kind: 'add', trail, value: after[index] });
      else this.values(before[source], after[index], trail, inner);
    }
    removeUpTo(Infinity);
  }

  private plan(before: LazyArray, after: LazyArray, leniency: Tolerance): ItemPlan {
    const { arrays, keys } = this.options;
    if (arrays === 'index') return pairByIndex(before.length, after.length);
    const options: AlignOptions = {
      keys,
      same: (source, index) => leniency.at(source).same(before[source], after[index]),
      view: leniency.ignoresAnything ? (item, index) => leniency.at(index).prune(item) : undefined,
    };
    if (arrays === 'aligned') return alignItems(before, after, options);
    const placements = placeItems(before, after, options);
    return {
      order: placements.map(({ index }) => index),
      sources: Int32Array.from(placements, ({ source }) => source),
      stays: Uint8Array.from(placements, ({ source }) => Number(source !== UNPAIRED)),
    };
  }
}

/** An item that stays has one slot for both. Between two of those come the old items, then the new places. */
function layOutSlots(
  beforeLength: number,
  sources: Int32Array,
  stays: Uint8Array,
): { oldSlots: Int32Array; newSlots: Int32Array } {
  const oldSlots = new Int32Array(beforeLength);
  const newSlots = new Int32Array(sources.length);
  let [slot, nextOld, nextNew] = [0, 0, 0];
  for (let place = 0; place <= sources.length; place++) {
    if (place < sources.length && stays[place] === 0) continue;
    const source = place < sources.length ? sources[place] : beforeLength;
    while (nextOld < source) oldSlots[nextOld++] = slot++;
    while (nextNew < place) newSlots[nextNew++] = slot++;
    if (place === sources.length) break;
    oldSlots[nextOld++] = slot;
    newSlots[nextNew++] = slot++;
  }
  return { oldSlots, newSlots };
}
