// Turns the chunks of an input into valid UTF-8.

import { LineTracker } from '../../core/diagnostics/line-tracker.ts';
import { needsTranscoding, transcoder } from '../../core/formats/charset.ts';
import { type Encoding, legacyRepairer, wholeLength } from '../../core/formats/encoding.ts';
import { type InputDescription, repairsStrayBytes } from '../../core/formats/text.ts';
import type { Chunks } from './chunks.ts';

/** Converts each chunk of a text in turn. The last may be empty. */
export type Conversion = (chunk: Buffer, isLast: boolean) => Buffer;

export async function* converted(chunks: Chunks, convert: Conversion): Chunks {
  for await (const chunk of chunks) yield convert(chunk, false);
  const rest = convert(Buffer.alloc(0), true);
  if (rest.length > 0) yield rest;
}

/** Converts to UTF-8 without a byte-order mark, in chunks of which none ends inside a character. */
export function utf8Conversion(encoding: Encoding, name: string): Conversion {
  const transcode: Conversion = needsTranscoding(encoding) ? transcoder(encoding, name) : (chunk) => chunk;
  if (encoding.charset) return transcode;
  let carried: Buffer | undefined;
  let toSkip = encoding.markLength;
  return (chunk, isLast) => {
    const bytes = carried ? Buffer.concat([carried, chunk]) : chunk.subarray(toSkip);
    const length = isLast ? bytes.length : wholeLength(bytes, encoding.name);
    toSkip = 0;
    carried = length < bytes.length ? Buffer.from(bytes.subarray(length)) : undefined;
    return transcode(bytes.subarray(0, length), isLast);
  };
}

/** Reads stray bytes as Windows-1252, where the format wants that. The lines of `kept` chunks are counted only for a warning. */
export function strayByteConversion(input: InputDescription, kept: boolean): Conversion {
  if (!repairsStrayBytes(input)) return (chunk) => chunk;
  const repair = legacyRepairer(input.options, input.encoding);
  const tracker = new LineTracker(input.name);
  const uncounted: Buffer[] = [];
  return (chunk) => {
    const repaired = repair(chunk, (offset) => {
      for (const bytes of [...uncounted, chunk.subarray(0, offset)]) tracker.pass(bytes);
      return tracker.place();
    });
    if (kept) uncounted.push(chunk);
    else tracker.pass(chunk);
    return repaired;
  };
}
