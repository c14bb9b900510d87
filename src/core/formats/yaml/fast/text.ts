import { CHOMPING_MODE, EVENT_ID, getScalarValue, type ScalarStyle } from 'js-yaml';
import { LINE_FEED, MINUS, PLUS } from '../../../platform/ascii.ts';
import type { Bytes } from '../../../platform/platform.ts';
import { decodeText } from '../../json/scalars.ts';
import { COLUMN_SHIFT, ENCODED, END, EXTRA, isBlockScalar, KIND, PLAIN, START, type YamlTape } from './tape.ts';

/** The text of a scalar node. js-yaml undoes escapes and folding, so both readers give the same. */
export function textAt(bytes: Bytes, tape: YamlTape, node: number): string {
  const word = tape[node];
  const start = tape[node + START];
  const quote = (word & KIND) === PLAIN ? 0 : 1;
  if ((word & ENCODED) === 0) return decodeText(bytes, start + quote, tape[node + END] - quote);
  const written = isBlockScalar(word)
    ? bytes.toString('utf8', bodyStart(bytes, start), tape[node + EXTRA])
    : bytes.toString('utf8', start + quote, tape[node + END] - quote);
  return getScalarValue(written, {
    type: EVENT_ID.SCALAR,
    valueStart: 0,
    valueEnd: written.length,
    anchorStart: -1,
    anchorEnd: -1,
    tagStart: -1,
    tagEnd: -1,
    style: (word & KIND) as ScalarStyle,
    chomping: isBlockScalar(word) ? chompingOf(bytes, start) : CHOMPING_MODE.CLIP,
    indent: word >> COLUMN_SHIFT,
    fast: false,
  });
}

/** The start of the line after a block scalar's header. */
function bodyStart(bytes: Bytes, header: number): number {
  let at = header;
  while (bytes[at] !== LINE_FEED) at++;
  return at + 1;
}

function chompingOf(bytes: Bytes, header: number): (typeof CHOMPING_MODE)[keyof typeof CHOMPING_MODE] {
  const second = bytes[header + 1];
  const sign = second >= 0x31 && second <= 0x39 ? bytes[header + 2] : second;
  if (sign === MINUS) return CHOMPING_MODE.STRIP;
  return sign === PLUS ? CHOMPING_MODE.KEEP : CHOMPING_MODE.CLIP;
}
