import { JsonKnifeError } from '../diagnostics/error.ts';
import { count, quote } from '../diagnostics/words.ts';
import { TIMED_OUT, Watchdog } from '../platform/platform.ts';
import type { Pattern } from './node.ts';
import { longestSafeText } from './pattern-cost.ts';

const DEFAULT_LIMIT_MILLISECONDS = 2000;
/** A low estimate of how fast a regular expression backtracks. */
const STEPS_PER_MILLISECOND = 50_000;
/** By how much one more character multiplies the work of a badly nested pattern, such as `(((a*)*)*)*`. */
const GROWTH_PER_CHARACTER = 4.5;
/** What an ordinary match takes at most. Only the time beyond it counts against a limit on many matches. */
const FREE_MILLISECONDS = { match: 0.005, character: 0.00005 };

/** Thrown to start work again under a timer. */
const TIMER_WANTED = Symbol('timer wanted');

/**
 * Tests the patterns of schemas, and throws a `JsonKnifeError` (code `limit`) when one takes too long on one string.
 * A match that cannot take long runs without a timer. Keep one matcher for a whole run.
 */
export class PatternMatcher {
  /** Whether `batchOnDemand` has met a match that could run long, and so starts a timer for each batch. */
  timesBatches = false;
  private timing: 'each' | 'batch' | 'none' = 'each';
  private readonly safeLengths = new WeakMap<Pattern, number>();
  /** Any pattern ends soon enough on this few characters. */
  private readonly alwaysSafeLength: number;
  private budget?: { spent: number; longest: number };
  private watchdog?: Watchdog;
  private runningPattern?: Pattern;
  private runningText = '';

  constructor(private readonly limitMilliseconds = DEFAULT_LIMIT_MILLISECONDS) {
    const steps = limitMilliseconds * STEPS_PER_MILLISECOND;
    this.alwaysSafeLength = Math.floor(Math.log(steps) / Math.log(GROWTH_PER_CHARACTER));
  }

  matches(pattern: Pattern, text: string): boolean {
    const { budget } = this;
    if (!budget) return this.test(pattern, text);
    const start = performance.now();
    const found = this.test(pattern, text);
    const taken = performance.now() - start - FREE_MILLISECONDS.match - text.length * FREE_MILLISECONDS.character;
    budget.spent += Math.max(0, taken);
    budget.longest = Math.max(budget.longest, taken);
    // One long match may be a pause of the whole process, and the timer sees to one that does not end.
    if (budget.spent - budget.longest > this.limitMilliseconds) throw this.tooSlow(pattern, text);
    return found;
  }

  /** Spares a pattern the timer on texts up to a length, where the caller knows better than the estimate. */
  trust(pattern: Pattern, length: number): void {
    this.safeLengths.set(pattern, length);
  }

  /** `matches` for one pattern, which costs less on each call. */
  testOf(pattern: Pattern): (text: string) => boolean {
    const { regex } = pattern;
    let safeLength = this.alwaysSafeLength;
    let freeLength: number | undefined;
    return (text) => {
      if (this.budget) freeLength ??= longestSafeText(regex, FREE_MILLISECONDS.match * STEPS_PER_MILLISECOND);
      if (freeLength !== undefined && text.length < freeLength) return regex.test(text);
      if (text.length <= safeLength && !this.budget && this.timing !== 'batch') return regex.test(text);
      if (text.length > safeLength) safeLength = Math.max(safeLength, this.safeLength(pattern));
      return this.matches(pattern, text);
    };
  }

  /** Like `batchOnDemand`, but the limit also holds for all the slow matches of the work together. */
  batchWithinLimit<Result>(work: () => Result, expectedMilliseconds = 0): Result {
    if (this.budget) return work();
    this.budget = { spent: 0, longest: 0 };
    this.timesBatches = false;
    try {
      return this.batchOnDemand(work, expectedMilliseconds);
    } finally {
      this.budget = undefined;
    }
  }

  private test(pattern: Pattern, text: string): boolean {
    if (this.timing !== 'batch') {
      if (text.length <= this.alwaysSafeLength || text.length <= this.safeLength(pattern))
        return pattern.regex.test(text);
      if (this.timing === 'none') throw TIMER_WANTED;
      return this.matchAlone(pattern, text);
    }
    this.runningPattern = pattern;
    this.runningText = text;
    const found = pattern.regex.test(text);
    this.runningPattern = undefined;
    return found;
  }

  /**
   * Runs work that calls `matches` often under one timer, which is far cheaper than a timer for each call. When the
   * timer fires and no single pattern is to blame, the work starts again with more time, so it must be repeatable.
   * An endless pattern is stopped after one and a half times the limit, plus the expected time.
   */
  batch<Result>(work: () => Result, expectedMilliseconds = 0): Result {
    if (this.timing !== 'each') return work();
    const milliseconds = this.limitMilliseconds / 2 + expectedMilliseconds;
    let result: Result | typeof TIMED_OUT;
    this.runningPattern = undefined;
    this.timing = 'batch';
    try {
      result = this.timed(milliseconds, work);
    } finally {
      this.timing = 'each';
    }
    if (result !== TIMED_OUT) return result;
    if (this.runningPattern) this.matchAlone(this.runningPattern, this.runningText);
    return this.batch(work, milliseconds * (this.budget ? 2 : 8));
  }

  /** Like `batch`, but with no timer until some match could run long. The work must let every error through. */
  batchOnDemand<Result>(work: () => Result, expectedMilliseconds = 0): Result {
    if (this.timing === 'each' && !this.timesBatches) {
      this.timing = 'none';
      try {
        return work();
      } catch (thrown) {
        if (thrown !== TIMER_WANTED) throw thrown;
        this.timesBatches = true;
      } finally {
        this.timing = 'each';
      }
    }
    return this.batch(work, expectedMilliseconds);
  }

  private safeLength(pattern: Pattern): number {
    let length = this.safeLengths.get(pattern);
    if (length === undefined) {
      length = longestSafeText(pattern.regex, this.limitMilliseconds * STEPS_PER_MILLISECOND);
      this.safeLengths.set(pattern, length);
    }
    return length;
  }

  private timed<Result>(milliseconds: number, work: () => Result): Result | typeof TIMED_OUT {
    this.watchdog ??= new Watchdog();
    return this.watchdog.run(milliseconds, work);
  }

  private matchAlone(pattern: Pattern, text: string): boolean {
    const found = this.timed(this.limitMilliseconds, () => pattern.regex.test(text));
    if (found === TIMED_OUT) throw this.tooSlow(pattern, text);
    return found;
  }

  private tooSlow(pattern: Pattern, text: string): JsonKnifeError {
    const { limitMilliseconds } = this;
    const limit =
      limitMilliseconds % 1000 === 0
        ? count(limitMilliseconds / 1000, 'second')
        : count(limitMilliseconds, 'millisecond');
    return new JsonKnifeError(
      `the pattern ${quote(pattern.source)} went past the limit of ${limit} on ${quote(text)}`,
      {
        code: 'limit',
        place: pattern.place(),
        hint: 'a repetition inside a repetition, as in (a+)+, can backtrack without end',
      },
    );
  }
}

/** One match under the default limit. Code that matches often keeps a `PatternMatcher`, which is faster. */
export function matches(pattern: Pattern, text: string): boolean {
  return new PatternMatcher().matches(pattern, text);
}
