import { step } from '../../report/pulse.ts';
import { isScalar, type Value } from '../../value/value.ts';
import { Judge } from '../logic/judge.ts';
import type { Term } from '../logic/term.ts';
import type { Logic } from '../logic/translate.ts';
import { impossible, MAX_SIZE, type Outcome, TOO_LARGE, unknown, type Workshop } from './outcome.ts';
import { Search } from './search.ts';
import { Ways } from './ways.ts';

const MAX_NESTING = 200;
const ENDLESS: Outcome = { ...impossible([]), remark: 'the value would have to contain another like it, without end' };

class OutOfSteps extends Error {}

/**
 * Finds a small value of which a term holds, or proves that there is none. Its effort is counted in steps, never in
 * time, so the same questions get the same answers on every machine.
 */
export class Solver implements Workshop {
  readonly judge = new Judge();
  readonly ways: Ways;
  /** The steps taken since it was made. */
  spent = 0;
  private limit = 0;
  private readonly answers = new Map<Term, Outcome>();
  /** The goals being worked on, and whether each has been met again inside itself. */
  private readonly open = new Map<Term, boolean>();
  /** The failures found since the outermost goal was opened. They may rest on an open goal being impossible. */
  private readonly provisional: Term[] = [];
  private readonly weights = new WeakMap<object, number>();

  constructor(readonly logic: Logic) {
    this.ways = new Ways(logic);
  }

  /** The value may share parts with earlier ones and with the schema, so it must not be changed. */
  solve(goal: Term, steps: number): Outcome {
    this.limit = this.spent + steps;
    try {
      return this.part(goal);
    } catch (error) {
      const isTooDeep = error instanceof RangeError && error.message.includes('call stack');
      if (!isTooDeep && !(error instanceof OutOfSteps)) throw error;
      if ([...this.open.values()].includes(true)) this.forgetSince(0);
      return unknown([], isTooDeep ? 'the schema nests too deeply' : 'the search ran out of steps');
    } finally {
      this.open.clear();
      this.provisional.length = 0;
    }
  }

  spend(steps: number): void {
    step();
    this.spent += steps;
    if (this.spent > this.limit) throw new OutOfSteps();
  }

  /**
   * The smallest value that meets a goal has no part that meets the same goal, so a goal that comes up inside itself
   * counts as impossible there. If it then turns out not to be, the failures that may rest on that are forgotten.
   */
  part(goal: Term): Outcome {
    const known = this.answers.get(goal);
    if (known) return known;
    if (this.open.has(goal)) {
      this.open.set(goal, true);
      return ENDLESS;
    }
    if (this.open.size >= MAX_NESTING) return unknown([], `it would nest more than ${MAX_NESTING} levels deep`);
    const start = this.provisional.length;
    this.open.set(goal, false);
    let outcome = new Search(this).run(goal);
    if (outcome.kind === 'found' && this.weightOf(outcome.value) > 2 * MAX_SIZE) outcome = unknown([], TOO_LARGE);
    if (outcome.kind !== 'impossible' && this.open.get(goal)) this.forgetSince(start);
    this.open.delete(goal);
    if (outcome.kind !== 'found') this.provisional.push(goal);
    this.answers.set(goal, outcome);
    return outcome;
  }

  /** The number of values in a value, where a long string counts as several. */
  weightOf(value: Value): number {
    if (isScalar(value)) return typeof value === 'string' ? 1 + (value.length >> 6) : 1;
    let weight = this.weights.get(value);
    if (weight === undefined) {
      weight = 1;
      for (const member of value.values()) weight += this.weightOf(member);
      this.weights.set(value, weight);
    }
    return weight;
  }

  private forgetSince(start: number): void {
    for (const goal of this.provisional.splice(start)) this.answers.delete(goal);
  }
}
