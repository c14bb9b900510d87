import { JsonKnifeError } from '../diagnostics/error.ts';
import { quote } from '../diagnostics/words.ts';
import type { Pattern } from './node.ts';
import { TIMED_OUT, withTimeLimit } from './time-limit.ts';

/** How long one pattern may take on one string. */
const LIMIT_SECONDS = 2;
/** Backtracking over this few characters ends soon enough by itself. */
const HARMLESS_LENGTH = 12;
const HARMLESS_STEPS = 1e8;
const SPARE_MILLISECONDS = 1000;

/** Thrown to start work again under a timer. */
const TIMER_WANTED = Symbol('timer wanted');

const harmlessLengths = new WeakMap<Pattern, number>();
let timing: 'each' | 'batch' | 'none' = 'each';
let timerWasWanted = false;
let runningPattern: Pattern | undefined;
let runningText = '';

/** Whether the pattern matches. Throws a `JsonKnifeError` when it goes past its time limit. */
export function matches(pattern: Pattern, text: string): boolean {
  if (timing !== 'batch') {
    if (text.length <= HARMLESS_LENGTH || text.length <= harmlessLength(pattern)) return pattern.regex.test(text);
    if (timing === 'none') throw TIMER_WANTED;
    return matchAlone(pattern, text);
  }
  runningPattern = pattern;
  runningText = text;
  const found = pattern.regex.test(text);
  runningPattern = undefined;
  return found;
}

function harmlessLength(pattern: Pattern): number {
  let length = harmlessLengths.get(pattern);
  if (length === undefined) {
    length = longestHarmlessText(pattern.source);
    harmlessLengths.set(pattern, length);
  }
  return length;
}

/** With no repeated group, each repetition multiplies the work by the text's length at most, and each choice by two. */
function longestHarmlessText(source: string): number {
  if (/\)[*+{]|\\[1-9k]/.test(source)) return 0;
  const [repetitions, choices] = [/[*+{]/, /[?|]/].map((signs) => source.split(signs).length - 1);
  return Math.floor((HARMLESS_STEPS / 2 ** choices) ** (1 / (repetitions + 1)));
}

function matchAlone(pattern: Pattern, text: string): boolean {
  const found = withTimeLimit(LIMIT_SECONDS * 1000, () => pattern.regex.test(text));
  if (found !== TIMED_OUT) return found;
  throw new JsonKnifeError(
    `the pattern ${quote(pattern.source)} went past the limit of ${LIMIT_SECONDS} seconds on ${quote(text)}`,
    { place: pattern.place(), hint: 'a repetition inside a repetition, as in (a+)+, can backtrack without end' },
  );
}

/**
 * Runs work that calls `matches` often under one timer, which is far cheaper than a timer for each call. When the
 * timer fires and no single pattern is to blame, the work starts again with more time, so it must be repeatable.
 */
export function batchMatches<Result>(work: () => Result, expectedMilliseconds = 0): Result {
  if (timing !== 'each') return work();
  const milliseconds = SPARE_MILLISECONDS + expectedMilliseconds;
  let result: Result | typeof TIMED_OUT;
  runningPattern = undefined;
  timing = 'batch';
  try {
    result = withTimeLimit(milliseconds, work);
  } finally {
    timing = 'each';
  }
  if (result !== TIMED_OUT) return result;
  if (runningPattern) matchAlone(runningPattern, runningText);
  return batchMatches(work, milliseconds * 8);
}

/** Whether `batchMatchesOnDemand` has met a match that could run long, and so starts a timer for each batch. */
export function batchesAreTimed(): boolean {
  return timerWasWanted;
}

/** Like `batchMatches`, but with no timer until some match could run long. The work must let every error through. */
export function batchMatchesOnDemand<Result>(work: () => Result, expectedMilliseconds = 0): Result {
  if (timing === 'each' && !timerWasWanted) {
    timing = 'none';
    try {
      return work();
    } catch (thrown) {
      if (thrown !== TIMER_WANTED) throw thrown;
      timerWasWanted = true;
    } finally {
      timing = 'each';
    }
  }
  return batchMatches(work, expectedMilliseconds);
}
