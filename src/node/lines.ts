import type { Document } from '../core/formats/document.ts';
import { parseJson, parseJsonLazily } from '../core/formats/json/parse.ts';
import { JsonStream, type TokenListener } from '../core/formats/json/stream.ts';
import type { LazyValue } from '../core/value/value.ts';
import type { Input } from './input.ts';
import { parseDocuments, readAll } from './load.ts';

export interface LineBatch {
  /** Without their line ends. Blank lines are included, so that lines can be numbered. */
  readonly lines: readonly string[];
  /** The number of the first line in the file. */
  readonly firstLine: number;
}

const LINE_FEED = 10;
const RETURN = 13;
/** Small enough for a batch's strings to die young. */
const BATCH_SIZE = 64 * 1024;

/** The lines of an input, a few at a time, in memory that does not grow with its size. */
export async function* lineBatches(input: Input): AsyncGenerator<LineBatch> {
  let carried: Buffer[] = [];
  let firstLine = 1;
  const batchOf = (bytes: Buffer): LineBatch => {
    const text = (carried.length > 0 ? Buffer.concat([...carried, bytes]) : bytes).toString();
    const lines = text.split(text.includes('\r') ? /\r\n?|\n/ : '\n');
    if (lines.at(-1) === '') lines.pop();
    carried = [];
    firstLine += lines.length;
    return { lines, firstLine: firstLine - lines.length };
  };
  for await (const chunk of input.chunks) {
    for (let start = 0; start < chunk.length; start += BATCH_SIZE) {
      const piece = chunk.subarray(start, start + BATCH_SIZE);
      // A return at the very end may be the first half of a CRLF.
      const end = piece.lastIndexOf(LINE_FEED) + 1 || piece.subarray(0, -1).lastIndexOf(RETURN) + 1;
      if (end > 0) yield batchOf(piece.subarray(0, end));
      if (end < piece.length) carried.push(Buffer.from(piece.subarray(end)));
    }
  }
  if (carried.length > 0) yield batchOf(Buffer.alloc(0));
}

/** The exact document on one line of JSON Lines, or undefined if the line is blank. */
export function parseLine(input: Input, line: string, lineNumber: number): Document | undefined {
  const text = { name: input.name, bytes: Buffer.from(line), framing: 'lines', firstLine: lineNumber } as const;
  return parseJson(text, input.options).at(0);
}

/** The documents of any input, in order. JSON Lines are never in memory all at once. */
export async function* streamDocuments(input: Input): AsyncGenerator<Document> {
  if (input.format !== 'jsonl') {
    yield* await parseDocuments(input, await readAll(input));
    return;
  }
  for await (const { lines, firstLine } of lineBatches(input)) {
    const bytes = Buffer.from(lines.join('\n'));
    yield* parseJson({ name: input.name, bytes, framing: 'lines', firstLine }, input.options);
  }
}

/** Like `streamDocuments`, but the containers of a JSON file are built only when they are opened. */
export async function* streamLazily(input: Input): AsyncGenerator<Document<LazyValue>> {
  const { name, framing, options } = input;
  if (!framing || framing === 'lines') yield* streamDocuments(input);
  else yield* parseJsonLazily({ name, bytes: await readAll(input), framing }, options);
}

/**
 * A large input starts in tiny slices, so that the scanner has met a chunk's end inside every kind of token before V8
 * optimises it. Each first meeting after that would cost a new compilation, a third of the run in all.
 */
const REHEARSAL = { worthFrom: 200_000, slices: 500, size: 7 };

/** Runs a JSON input through the scanner and keeps none of it. */
export async function scanInput(input: Input, listener: TokenListener): Promise<void> {
  const stream = new JsonStream(input.name, input.framing ?? 'single', input.options, listener);
  let isFirst = true;
  for await (const chunk of input.chunks) {
    const rehearsed = isFirst && chunk.length >= REHEARSAL.worthFrom ? REHEARSAL.slices * REHEARSAL.size : 0;
    for (let at = 0; at < rehearsed; at += REHEARSAL.size) stream.push(chunk.subarray(at, at + REHEARSAL.size));
    stream.push(chunk.subarray(rehearsed));
    isFirst = false;
  }
  stream.end();
}
