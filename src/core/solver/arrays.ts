import { Interner } from '../value/interner.ts';
import type { Value } from '../value/value.ts';
import type { Term } from './logic/term.ts';
import {
  denied,
  exhausted,
  type Fact,
  found,
  impossible,
  MAX_SIZE,
  type Obstacle,
  type Outcome,
  type Stated,
  sizeRange,
  stated,
  TOO_LARGE,
  unknown,
  type Workshop,
  within,
} from './outcome.ts';

/** Some items, from an index on, that have to meet a term. */
interface Need {
  readonly from: number;
  readonly count: number;
  readonly value: Term;
}

/** The goal of each item. */
type Slots = readonly Term[];

/** An array with as few items as the facts allow. */
export function buildArray(shop: Workshop, facts: readonly Fact[]): Outcome {
  return new ArrayBuilder(shop, facts).build();
}

class ArrayBuilder {
  private readonly rules: Stated<'item' | 'items'>[];
  /** From this index on, the same rules apply to every item. */
  private readonly tail: number;
  private readonly size: ReturnType<typeof sizeRange>;
  private readonly needs: readonly Need[];

  constructor(
    private readonly shop: Workshop,
    private readonly facts: readonly Fact[],
  ) {
    this.rules = [...stated(facts, 'item'), ...stated(facts, 'items')];
    this.size = sizeRange(facts);
    this.needs = [
      ...denied(facts, 'items').map(({ atom }) => ({ from: atom.from, count: 1, value: shop.logic.not(atom.value) })),
      ...stated(facts, 'contains').map(({ atom }) => ({ from: 0, count: atom.least, value: atom.value })),
    ];
    const ends = this.rules.map(({ atom }) => (atom.kind === 'item' ? atom.index + 1 : atom.from));
    this.tail = Math.max(0, ...ends, ...this.needs.map(({ from }) => from));
  }

  build(): Outcome {
    const { least, most, facts } = this.size;
    if (least > most) return impossible(facts);
    if (this.needs.some(({ from, count }) => from + count > most)) return impossible(this.facts);
    for (let index = 0; index < Math.min(least, this.tail + 1); index++) {
      const outcome = this.shop.part(this.goalAt(index));
      if (outcome.kind === 'impossible') return within([...facts, ...this.rulesAt(index)], String(index), outcome);
    }
    if (least > MAX_SIZE) return unknown(facts, TOO_LARGE);
    return this.place([], 0, 0, 0);
  }

  private rulesAt(index: number): Stated<'item' | 'items'>[] {
    return this.rules.filter(({ atom }) => (atom.kind === 'item' ? atom.index === index : atom.from <= index));
  }

  private goalAt(index: number): Term {
    return this.shop.logic.all(this.rulesAt(index).map(({ atom }) => atom.value));
  }

  private extended(slots: Slots, length: number): Term[] {
    const rest = this.goalAt(this.tail);
    const size = Math.max(length, slots.length);
    this.shop.spend(1 + (size >> 3));
    return Array.from({ length: size }, (_, at) => slots[at] ?? (at < this.tail ? this.goalAt(at) : rest));
  }

  /** Tries each index for the next item of a need. Unused indexes in the tail are alike, so one stands for all. */
  private place(slots: Slots, needIndex: number, placed: number, start: number): Outcome {
    const need = this.needs.at(needIndex);
    if (!need) return denied(this.facts, 'unique').length > 0 ? this.pair(slots) : this.finish(slots);
    if (placed === need.count) return this.place(slots, needIndex + 1, 0, 0);
    const failures: Obstacle[] = [];
    const last = Math.min(Math.max(slots.length, this.tail), this.size.most - 1);
    for (let index = Math.max(start, need.from); index <= last; index++) {
      const next = this.extended(slots, index + 1);
      next[index] = this.shop.logic.all([next[index], need.value]);
      const item = this.shop.part(next[index]);
      const outcome = item.kind === 'found' ? this.place(next, needIndex, placed + 1, index + 1) : item;
      if (outcome.kind === 'found') return outcome;
      failures.push(item.kind === 'found' ? outcome : within(this.facts, String(index), outcome));
    }
    return exhausted(this.facts, failures);
  }

  /** Makes two items equal by giving them one goal. */
  private pair(slots: Slots): Outcome {
    const failures: Obstacle[] = [];
    const last = Math.min(Math.max(slots.length, this.tail) + 1, this.size.most - 1);
    for (let second = 1; second <= last; second++) {
      for (let first = 0; first < second; first++) {
        const next = this.extended(slots, second + 1);
        next[first] = this.shop.logic.all([next[first], next[second]]);
        next[second] = next[first];
        const outcome = this.finish(next);
        if (outcome.kind === 'found') return outcome;
        failures.push(outcome);
      }
    }
    return exhausted(this.facts, failures);
  }

  private finish(slots: Slots): Outcome {
    const { logic } = this.shop;
    const goals = this.extended(slots, this.size.least);
    const caps = denied(this.facts, 'contains');
    for (const [rank, { atom }] of caps.entries()) {
      const avoiding = goals.map((goal) => logic.all([goal, logic.not(atom.value)]));
      const outcomes = avoiding.map((goal) => this.shop.part(goal));
      const forced = outcomes.filter(({ kind }) => kind === 'impossible').length;
      if (forced >= atom.least && rank === 0) return impossible(this.facts);
      for (const [index, { kind }] of outcomes.entries()) if (kind === 'found') goals[index] = avoiding[index];
    }
    const outcome = stated(this.facts, 'unique').length > 0 ? this.distinctItems(goals) : this.items(goals);
    if (caps.length === 0) return outcome;
    // Keeping items clear of a limit was a preference, so a failure after that proves nothing.
    const isMet = outcome.kind === 'found' && caps.every(({ term }) => this.shop.judge.holds(term, outcome.value));
    return isMet ? outcome : unknown(this.facts, 'no way was found to keep the number of matching items low enough');
  }

  private items(goals: Slots): Outcome {
    const outcomes = goals.map((goal) => this.shop.part(goal));
    for (const kind of ['impossible', 'unknown']) {
      const index = outcomes.findIndex((outcome) => outcome.kind === kind);
      if (index >= 0) return within(this.facts, String(index), outcomes[index] as Obstacle);
    }
    return found(outcomes.map((outcome) => (outcome.kind === 'found' ? outcome.value : null)));
  }

  /** An item that finds its values taken moves to the front, and all choose again. */
  private distinctItems(goals: Slots): Outcome {
    const { logic, judge } = this.shop;
    let order = [...goals.keys()];
    for (let round = 0; round <= goals.length; round++) {
      const [items, taken]: Value[][] = [[], []];
      const seen = new Interner();
      let outcome: Outcome = found(items);
      for (const index of order) {
        const item = this.differentItem(goals[index], taken, seen);
        if (item.kind !== 'found') {
          outcome = item;
          break;
        }
        items[index] = item.value;
        taken.push(item.value);
        seen.idOf(item.value);
      }
      if (outcome.kind === 'found') return outcome;
      const stuck = order[taken.length];
      if (outcome.kind === 'unknown') return within(this.facts, String(stuck), outcome);
      const supply = taken.filter((value) => judge.holds(goals[stuck], value)).length;
      const rivals = goals.filter(
        (goal) => this.shop.part(logic.all([goal, logic.not(goals[stuck])])).kind === 'impossible',
      );
      if (rivals.length > supply) {
        const { levels, sources } = impossible(this.facts);
        return { ...outcome, path: [], levels, sources: [...sources, ...outcome.sources] };
      }
      order = [stuck, ...order.filter((index) => index !== stuck)];
    }
    return unknown(this.facts, 'no way was found to make the items differ');
  }

  /** A search has to rule out every earlier item, so counting on from the last one is tried first. */
  private differentItem(goal: Term, taken: readonly Value[], seen: Interner): Outcome {
    const { logic, judge } = this.shop;
    const last = taken.at(-1);
    const next =
      typeof last === 'string'
        ? `${taken[0]}${taken.length}`
        : Number.isSafeInteger(last)
          ? Number(last) + 1
          : undefined;
    if (next !== undefined && judge.holds(goal, next) && seen.size === seen.idOf(next)) return found(next);
    this.shop.spend(1 + taken.length);
    return this.shop.part(logic.all([goal, logic.not(logic.among(taken))]));
  }
}
