import { type Progress, stepCounter } from '../../diagnostics/reporter.ts';
import type { Bytes } from '../../platform/platform.ts';
import { stringAt } from './scalars.ts';
import type { Scanner } from './scanner.ts';
import {
  ARRAY,
  ARRAY_END,
  ESCAPED_KEY,
  isOpening,
  KEY,
  KIND_BITS,
  KIND_MASK,
  kindAt,
  sizeAt,
  type Tape,
  type ViewedBytes,
  WORDS_PER_TOKEN,
  withView,
} from './tokens.ts';

/**
 * A whole JSON text with all of its tokens. The size of an opening bracket is the number of tokens up to its
 * closing one, so a reader can step over a container at once.
 */
export interface IndexedJson extends ViewedBytes {
  readonly tape: Tape;
  /** Words of the tape in use. */
  readonly length: number;
  /** How deep the containers of the text nest. */
  readonly depth: number;
  /** Called for each value that is built from it. */
  readonly step: () => void;
}

/** Short runs let the engine optimise the scanner early, and keep the tokens in cache for linking. */
const WORDS_PER_RUN = 8192;

/** Scans a text, and lists the opening tokens of the objects that may repeat a key. */
export function indexJson(
  bytes: Bytes,
  scanner: Scanner,
  progress?: Progress,
): { json: IndexedJson; suspects: number[] } {
  const text = withView(bytes);
  // Pages that are never written cost no memory, so the first guess is generous.
  let tape: Tape = new Int32Array(2 * (bytes.length >> 2) + 16);
  let length = 0;
  const linker = new BracketMatcher();
  do {
    if (length === tape.length) tape = grown(tape);
    const from = length;
    length = scanner.scan(text, bytes.length, true, tape, from, Math.min(tape.length, from + WORDS_PER_RUN));
    linker.link(bytes, tape, from, length);
    if (!scanner.starved) progress?.();
  } while (!scanner.starved);
  return {
    json: { bytes, view: text.view, tape, length, depth: linker.deepest, step: stepCounter(progress) },
    suspects: linker.suspects,
  };
}

function grown(tape: Tape): Tape {
  const larger = new Int32Array(tape.length * 2);
  larger.set(tape);
  return larger;
}

/** Past this many keys, a set of strings finds repeats faster than comparing fingerprints pairwise. */
const MAX_FINGERPRINTED_KEYS = 64;

/** Pairs up brackets, and rules out repeated keys for nearly all objects without decoding a key. */
export class BracketMatcher {
  readonly suspects: number[] = [];
  deepest = 0;
  private depth = 0;
  private keyCount = 0;
  // The stacks below have an entry for each open container, and a fingerprint for each key of the open objects.
  private readonly openings = [0];
  private readonly firstKeys = [0];
  private readonly suspected = [0];
  private readonly fingerprints: number[] = [];

  link(bytes: Bytes, tape: Tape, from: number, to: number): void {
    const { openings, firstKeys, suspected, fingerprints } = this;
    let { depth, keyCount } = this;
    for (let token = from; token < to; token += WORDS_PER_TOKEN) {
      const kind = tape[token + 1] & KIND_MASK;
      if (kind > ESCAPED_KEY) continue;
      if (kind <= ARRAY) {
        openings[++depth] = token;
        if (depth > this.deepest) this.deepest = depth;
        firstKeys[depth] = keyCount;
        suspected[depth] = 0;
      } else if (kind <= ARRAY_END) {
        const opening = openings[depth];
        tape[opening + 1] |= ((token - opening) / WORDS_PER_TOKEN) << KIND_BITS;
        if (suspected[depth] === 1) this.suspects.push(opening);
        keyCount = firstKeys[depth--];
      } else if (kind === KEY && keyCount - firstKeys[depth] < MAX_FINGERPRINTED_KEYS) {
        const mark = fingerprint(bytes, tape[token], tape[token + 1] >>> KIND_BITS);
        for (let other = firstKeys[depth]; other < keyCount; other++) {
          if (fingerprints[other] === mark) suspected[depth] = 1;
        }
        fingerprints[keyCount++] = mark;
      } else suspected[depth] = 1;
    }
    this.depth = depth;
    this.keyCount = keyCount;
  }
}

/** A key's length with its first, middle and last bytes. */
function fingerprint(bytes: Bytes, start: number, size: number): number {
  return ((size & 63) << 24) | (bytes[start + 1] << 16) | (bytes[start + (size >> 1)] << 8) | bytes[start + size - 2];
}

/** The last token of the value that starts at `token`. */
export function lastToken(tape: Tape, token: number): number {
  return isOpening(kindAt(tape, token)) ? token + sizeAt(tape, token) * WORDS_PER_TOKEN : token;
}

/** The token after the value that starts at `token`. */
export function nextSibling(tape: Tape, token: number): number {
  return lastToken(tape, token) + WORDS_PER_TOKEN;
}

/** The byte offset after the value or key that starts at `token`. */
export function endOffset(tape: Tape, token: number): number {
  const last = lastToken(tape, token);
  return tape[last] + (last === token ? sizeAt(tape, token) : 1);
}

/** The tokens of the keys that an object has had before. */
export function repeatedKeys({ bytes, tape }: Pick<IndexedJson, 'bytes' | 'tape'>, opening: number): number[] {
  const seen = new Set<string>();
  const repeats: number[] = [];
  const closing = lastToken(tape, opening);
  for (let key = opening + WORDS_PER_TOKEN; key < closing; key = nextSibling(tape, key + WORDS_PER_TOKEN)) {
    const name = stringAt(bytes, tape, key);
    if (seen.has(name)) repeats.push(key);
    seen.add(name);
  }
  return repeats;
}
