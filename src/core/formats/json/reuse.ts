import { COMMA } from '../../platform/ascii.ts';
import { Bytes } from '../../platform/platform.ts';
import { countBelow } from '../../value/order.ts';
import { type LazyValue, MAX_DEPTH } from '../../value/value.ts';
import type { DeltaSegment } from './delta.ts';
import type { Framing } from './grammar.ts';
import { endOffset, type IndexedJson, indexJson, lastToken, nextSibling, repeatedKeys } from './indexed.ts';
import { Scanner } from './scanner.ts';
import { lazyValueAt, readContainer, Span } from './span.ts';
import { JsonSyntaxError } from './syntax-error.ts';
import { ARRAY, isOpening, kindAt, type Tape, WORDS_PER_TOKEN } from './tokens.ts';

/** Containers of the base, from token `first` to token `last`: one, or a run of items of one array. */
interface SharedRun {
  /** Where the outline has a pair of brackets in their place. */
  readonly offset: number;
  readonly first: number;
  readonly last: number;
}

/** A text with the containers that the base has too cut out. */
interface Outline {
  readonly bytes: Bytes;
  readonly runs: readonly SharedRun[];
}

/** An outline pays only while it is a small part of its text. */
const MAX_OUTLINE_SHARE = 1 / 8;
/** Nothing this near a change is shared, so an edited record stays a span, which compares far faster than a tree. */
const MARGIN = 1024;
const BRACKETS = Bytes.from('[]');

/**
 * The documents of a text that is given as segments of `base` and changes. Containers that did not change are neither
 * scanned nor stored again: the result shares them with the base, which must repeat no key.
 *
 * Returns undefined on anything to report or to doubt. The ordinary parser then reads the text, and has the right
 * positions for its messages.
 */
export function reuseUnchangedValues(
  base: IndexedJson,
  segments: readonly DeltaSegment[],
  framing: Framing,
  strict: boolean,
): LazyValue[] | undefined {
  const outline = outlineOf(base, segments);
  const json = outline && indexCleanly(outline.bytes, new Scanner(framing, strict));
  if (!outline || !json || json.depth + base.depth > MAX_DEPTH) return undefined;

  const { tape } = json;
  const { runs } = outline;
  let taken = 0;
  const runAt = (token: number): SharedRun | undefined =>
    isOpening(kindAt(tape, token)) && runs[taken]?.offset === tape[token] ? runs[taken] : undefined;

  const valueAt = (_: IndexedJson, token: number): LazyValue => {
    const run = runAt(token);
    if (run && run.first === run.last) return new Span(base, runs[taken++].first);
    const holdsRun =
      isOpening(kindAt(tape, token)) && taken < runs.length && runs[taken].offset < endOffset(tape, token);
    if (!holdsRun) return lazyValueAt(json, token);
    return kindAt(tape, token) === ARRAY ? itemsAt(token) : readContainer(json, token, valueAt);
  };
  const itemsAt = (opening: number): LazyValue[] => {
    const items: LazyValue[] = [];
    for (let token = opening + WORDS_PER_TOKEN; token < lastToken(tape, opening); token = nextSibling(tape, token)) {
      const run = runAt(token);
      if (run) pushSpans(items, base, runs[taken++]);
      else items.push(valueAt(json, token));
    }
    return items;
  };

  const values: LazyValue[] = [];
  for (let token = 0; token < json.length; token = nextSibling(tape, token)) values.push(valueAt(json, token));
  // A run that was not taken lies in a string or comment that a change opened, or holds several items outside any array.
  return taken === runs.length ? values : undefined;
}

function pushSpans(items: LazyValue[], base: IndexedJson, { first, last }: SharedRun): void {
  for (let token = first; token <= last; token = nextSibling(base.tape, token)) items.push(new Span(base, token));
}

function indexCleanly(bytes: Bytes, scanner: Scanner): IndexedJson | undefined {
  try {
    const { json, suspects } = indexJson(bytes, scanner);
    return suspects.some((opening) => repeatedKeys(json, opening).length > 0) ? undefined : json;
  } catch (error) {
    if (error instanceof JsonSyntaxError) return undefined;
    throw error;
  }
}

function outlineOf(base: IndexedJson, segments: readonly DeltaSegment[]): Outline | undefined {
  const { tape } = base;
  const bytes = Bytes.allocUnsafeSlow(Math.ceil(base.bytes.length * MAX_OUTLINE_SHARE));
  const runs: SharedRun[] = [];
  let length = 0;
  // Past the buffer's end this writes nothing but goes on counting.
  const copy = (source: Bytes, start: number, end: number): void => {
    if (length < bytes.length) source.copy(bytes, length, start, end);
    length += end - start;
  };
  for (const segment of segments) {
    if (!('start' in segment)) {
      copy(segment, 0, segment.length);
      continue;
    }
    const limit = segment.end - MARGIN;
    let from = segment.start;
    for (let first = firstTokenFrom(base, from + MARGIN); first < base.length && tape[first] < limit; ) {
      if (!isContainerBefore(tape, first, limit)) {
        first += WORDS_PER_TOKEN;
        continue;
      }
      const last = lastOfRun(base, first, limit);
      copy(base.bytes, from, tape[first]);
      runs.push({ offset: length, first, last });
      copy(BRACKETS, 0, BRACKETS.length);
      from = endOffset(tape, last);
      first = nextSibling(tape, last);
    }
    copy(base.bytes, from, segment.end);
  }
  return length <= bytes.length ? { bytes: bytes.subarray(0, length), runs } : undefined;
}

function isContainerBefore(tape: Tape, token: number, limit: number): boolean {
  return isOpening(kindAt(tape, token)) && tape[lastToken(tape, token)] < limit;
}

/** Containers that follow each other with a comma between them, and no key, are items of one array. */
function lastOfRun({ bytes, tape }: IndexedJson, first: number, limit: number): number {
  let last = first;
  while (bytes[endOffset(tape, last)] === COMMA && isContainerBefore(tape, nextSibling(tape, last), limit)) {
    last = nextSibling(tape, last);
  }
  return last;
}

function firstTokenFrom({ tape, length }: IndexedJson, offset: number): number {
  return countBelow(length / WORDS_PER_TOKEN, (index) => tape[index * WORDS_PER_TOKEN] < offset) * WORDS_PER_TOKEN;
}
