import { APOSTROPHE, COLON, HASH, NINE, SPACE } from '../../../platform/ascii.ts';
import type { Bytes } from '../../../platform/platform.ts';
import type { IndexedJson } from '../../json/indexed.ts';
import { ESCAPED_KEY, ESCAPED_STRING, KEY, kindAt, NUMBER, sizeAt } from '../../json/tokens.ts';
import type { YamlOutput } from '../output.ts';
import { MAX_IMPLICIT_KEY } from '../write-string.ts';
import { CANNOT_START_PLAIN, mayBeTyped, STOPS_IN_COPY } from './bytes.ts';

/**
 * Writes a key or scalar of a JSON text as YAML, if its bytes serve as they are, or between single quotes: numbers,
 * `true`, `false`, `null` and most strings of ASCII. The result is what `lineText` gives. Returns whether it did.
 */
export function copyToken({ bytes, tape }: IndexedJson, token: number, output: YamlOutput): boolean {
  const kind = kindAt(tape, token);
  const size = sizeAt(tape, token);
  if (kind === ESCAPED_KEY || kind === ESCAPED_STRING || (kind === KEY && size > MAX_IMPLICIT_KEY)) return false;
  const quote = kind >= NUMBER ? 0 : 1;
  const start = tape[token] + quote;
  const end = tape[token] + size - quote;
  const first = bytes[start];
  // References such as `#/components/schemas/Pet` are too common to leave out.
  const needsQuotes = first === HASH;
  if (quote === 1 && !needsQuotes) {
    if (CANNOT_START_PLAIN[first] === 1 || bytes[end - 1] === SPACE || mayBeTyped(bytes, start, end)) return false;
  }
  output.reserve(size);
  const target = output.buffer.bytes;
  let to = output.length;
  if (needsQuotes) target[to++] = APOSTROPHE;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    // An exponent may need a point or a sign that JSON does not.
    if (kind === NUMBER && byte > NINE) return false;
    if (STOPS_IN_COPY[byte] === 1 && !(needsQuotes ? at === start : isHarmless(bytes, at, end))) return false;
    target[to++] = byte;
  }
  if (needsQuotes) target[to++] = APOSTROPHE;
  output.length = to;
  return true;
}

function isHarmless(bytes: Bytes, at: number, end: number): boolean {
  if (bytes[at] === COLON) return at + 1 < end && bytes[at + 1] !== SPACE;
  return bytes[at] === HASH ? bytes[at - 1] !== SPACE : bytes[at] === APOSTROPHE;
}
