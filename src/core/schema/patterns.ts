import { TIMED_OUT, withTimeLimit } from '../io/time-limit.ts';
import { Failure } from '../report/failure.ts';
import { quote } from '../report/words.ts';
import type { Pattern } from './node.ts';

/** How long one pattern may take on one string. */
const LIMIT_SECONDS = 2;
/** Backtracking over this few characters ends soon enough by itself. */
const HARMLESS_LENGTH = 12;
const HARMLESS_STEPS = 1e8;
const SPARE_MILLISECONDS = 1000;

let inBatch = false;
let runningPattern: Pattern | undefined;
let runningText = '';

/** Whether the pattern matches. Throws a `Failure` when it goes past its time limit. */
export function matches(pattern: Pattern, text: string): boolean {
  if (!inBatch) return isHarmless(pattern, text) ? pattern.regex.test(text) : matchAlone(pattern, text);
  runningPattern = pattern;
  runningText = text;
  const found = pattern.regex.test(text);
  runningPattern = undefined;
  return found;
}

/** With no repeated group, each repetition multiplies the work by the text's length at most, and each choice by two. */
function isHarmless({ source }: Pattern, text: string): boolean {
  if (text.length <= HARMLESS_LENGTH) return true;
  if (/\)[*+{]|\\[1-9k]/.test(source)) return false;
  const [repetitions, choices] = [/[*+{]/, /[?|]/].map((signs) => source.split(signs).length - 1);
  return text.length ** (repetitions + 1) * 2 ** choices <= HARMLESS_STEPS;
}

function matchAlone(pattern: Pattern, text: string): boolean {
  const found = withTimeLimit(LIMIT_SECONDS * 1000, () => pattern.regex.test(text));
  if (found !== TIMED_OUT) return found;
  throw new Failure(
    `the pattern ${quote(pattern.source)} went past the limit of ${LIMIT_SECONDS} seconds on ${quote(text)}`,
    { place: pattern.place(), hint: 'a repetition inside a repetition, as in (a+)+, can backtrack without end' },
  );
}

/**
 * Runs work that calls `matches` often under one timer, which is far cheaper than a timer for each call. When the
 * timer fires and no single pattern is to blame, the work starts again with more time, so it must be repeatable.
 */
export function batchMatches<Result>(work: () => Result, expectedMilliseconds = 0): Result {
  if (inBatch) return work();
  const milliseconds = SPARE_MILLISECONDS + expectedMilliseconds;
  let result: Result | typeof TIMED_OUT;
  runningPattern = undefined;
  inBatch = true;
  try {
    result = withTimeLimit(milliseconds, work);
  } finally {
    inBatch = false;
  }
  if (result !== TIMED_OUT) return result;
  if (runningPattern) matchAlone(runningPattern, runningText);
  return batchMatches(work, milliseconds * 8);
}
