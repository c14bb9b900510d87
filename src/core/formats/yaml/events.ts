import { type Event, parseEvents, YAMLException } from 'js-yaml';
import { JsonKnifeError } from '../../diagnostics/error.ts';
import type { Source } from '../../diagnostics/source.ts';
import { countBelow } from '../../value/order.ts';
import { MAX_DEPTH, TOO_DEEP } from '../../value/value.ts';

/** The start of a line that opens with a closing bracket, unless it is the first line of a block scalar. */
const BEFORE_CLOSING = /^(?= *[\]}])(?<![ \t][|>][-+\d]{0,2}(?:[ \t]+#.*)?\s+)/gm;
const TABS_BEFORE_OPENING = /(?<=:)\t+(?=[[{])/g;
const OFFSETS = ['start', 'valueStart', 'valueEnd', 'anchorStart', 'anchorEnd', 'tagStart', 'tagEnd'] as const;

/**
 * The parser's events for a text. People close a flow collection directly under its key, as they would in JSON. The
 * specification wants the bracket further in, but other readers do not, so the parser is shown a text that has it so.
 */
export function readEvents(text: string, source: Source): Event[] {
  const strict = attempt(text);
  if (Array.isArray(strict)) return strict;
  if (strict.reason !== 'deficient indentation') throw failure(strict, source, (offset) => offset);

  const added = Array.from(text.matchAll(BEFORE_CLOSING), ({ index }, earlier) => index + earlier);
  const original = (offset: number): number => offset - countBelow(added.length, (index) => added[index] < offset);
  const lenient = attempt(
    text.replace(BEFORE_CLOSING, ' ').replace(TABS_BEFORE_OPENING, (tabs) => ' '.repeat(tabs.length)),
  );
  if (!Array.isArray(lenient)) throw failure(lenient, source, original);
  for (const event of lenient as Partial<Record<(typeof OFFSETS)[number], number>>[]) {
    for (const name of OFFSETS) if (event[name] !== undefined) event[name] = original(event[name]);
  }
  return lenient;
}

function attempt(text: string): Event[] | YAMLException {
  try {
    // The parser counts a level or two of its own; the exact limit is applied to the tree.
    return parseEvents(text, { maxDepth: MAX_DEPTH + 3 });
  } catch (error) {
    if (error instanceof YAMLException) return error;
    throw error;
  }
}

function failure(
  { reason, mark }: YAMLException,
  source: Source,
  original: (offset: number) => number,
): JsonKnifeError {
  const isTooDeep = reason.includes('maxDepth');
  return new JsonKnifeError(isTooDeep ? TOO_DEEP : reason, {
    code: isTooDeep ? 'limit' : 'syntax',
    place: source.place(original(mark?.position ?? 0)),
  });
}
