import { LineTracker } from '../../core/diagnostics/line-tracker.ts';
import type { DocumentReader } from '../../core/formats/definition.ts';
import type { Document, Format, ParseOptions } from '../../core/formats/document.ts';
import { wholeLength } from '../../core/formats/encoding.ts';
import { type JsonText, parseJson, parseJsonLazily } from '../../core/formats/json/parse.ts';
import { JsonStream, type TokenListener } from '../../core/formats/json/stream.ts';
import { isClosing, isOpening, kindAt, WORDS_PER_TOKEN } from '../../core/formats/json/tokens.ts';
import { noSuchDocument, selectDocuments } from '../../core/formats/stream.ts';
import { FORMAT_TABLE } from '../../core/formats/table.ts';
import {
  describeInput,
  encodingOf,
  type InputDescription,
  parseText,
  parseTextLazily,
  refuseMisnamedYaml,
  type TextOptions,
} from '../../core/formats/text.ts';
import type { LazyValue, Value } from '../../core/value/value.ts';
import { strayByteConversion, utf8Conversion } from './decode.ts';
import type { Input } from './input.ts';
import { lineBlocks } from './line-blocks.ts';
import { readAll } from './load.ts';
import type { FileSupply } from './supply.ts';

/** A batch is small enough for its values to be collected while they are young. */
const BATCH_SIZE = 64 * 1024;

/** The exact document on one line of JSON Lines, or undefined if the line is blank. */
export function parseLine(input: Input, line: string, lineNumber: number): Document | undefined {
  const text = { name: input.name, bytes: Buffer.from(line), framing: 'lines', firstLine: lineNumber } as const;
  return parseJson(text, input.options).at(0);
}

/**
 * A large input starts in tiny slices, so that the scanner has met a chunk's end inside every kind of token before V8
 * optimises it. Each first meeting after that would cost a new compilation, a third of the run in all.
 */
const WARM_UP = { worthFrom: 200_000, slices: 500, size: 7 };

/** Runs a JSON input through the scanner and keeps none of it. */
export async function scanInput(input: Input, listener: TokenListener): Promise<void> {
  const stream = new JsonStream(input.name, input.tokens ?? 'single', input.options, listener);
  let isFirst = true;
  for await (const chunk of input.chunks) {
    const warmUpEnd = isFirst && chunk.length >= WARM_UP.worthFrom ? WARM_UP.slices * WARM_UP.size : 0;
    for (let at = 0; at < warmUpEnd; at += WARM_UP.size) stream.push(chunk.subarray(at, at + WARM_UP.size));
    stream.push(chunk.subarray(warmUpEnd));
    isFirst = false;
  }
  stream.end();
}

/** How documents are built: as plain values, or lazily and with their annotations. */
interface Reading<V extends LazyValue> {
  parse(input: InputDescription, bytes: Buffer): Document<V>[];
  parseLines(text: JsonText, options: ParseOptions): Document<V>[];
  reader(input: InputDescription): DocumentReader<V> | undefined;
}

const PLAIN: Reading<Value> = {
  parse: parseText,
  parseLines: parseJson,
  reader: ({ format, name, options }) => FORMAT_TABLE[format].reader?.(name, options),
};

const LAZY: Reading<LazyValue> = {
  parse: parseTextLazily,
  parseLines: parseJsonLazily,
  reader: (input) => FORMAT_TABLE[input.format].lazyReader?.(input.name, input.options) ?? PLAIN.reader(input),
};

/** The selected documents of any input, a few at a time. JSON Lines, CSV and YAML streams are never all in memory. */
export function documentBatches(input: Input): AsyncGenerator<Document[]> {
  return selectedBatches(input, PLAIN);
}

/** Like `documentBatches`, but values keep their tags and spellings, and are built only when they are opened. */
export function lazyBatches(input: Input): AsyncGenerator<Document<LazyValue>[]> {
  return selectedBatches(input, LAZY);
}

/** The documents of `documentBatches`, one by one. */
export async function* streamDocuments(input: Input): AsyncGenerator<Document> {
  for await (const batch of documentBatches(input)) yield* batch;
}

/** The documents of `lazyBatches`, one by one. */
export async function* streamLazily(input: Input): AsyncGenerator<Document<LazyValue>> {
  for await (const batch of lazyBatches(input)) yield* batch;
}

async function* selectedBatches<V extends LazyValue>(
  input: Input,
  reading: Reading<V>,
): AsyncGenerator<Document<V | V[]>[]> {
  const { document: wanted, stream } = input.selection;
  const batches = stream ? undefined : readPiecewise(input, reading);
  if (!batches) yield selectDocuments(input, reading.parse(input, await readAll(input)));
  else if (wanted === undefined) yield* batches;
  else {
    // The rest is read too, as broken input outranks an answer.
    let passed = 0;
    for await (const batch of batches) {
      if (wanted >= passed && wanted < passed + batch.length) yield [batch[wanted - passed]];
      passed += batch.length;
    }
    if (passed <= wanted) throw noSuchDocument(input.name, wanted, passed);
  }
}

function readPiecewise<V extends LazyValue>(
  input: Input,
  reading: Reading<V>,
): AsyncGenerator<Document<V>[]> | undefined {
  if (input.framing === 'lines') return jsonLineBatches(input, reading);
  if (input.isLive && input.framing === 'sequence') return liveJsonBatches(input, reading);
  const reader = reading.reader(input);
  return reader && readerBatches(input, reader);
}

async function* jsonLineBatches<V extends LazyValue>(input: Input, reading: Reading<V>): AsyncGenerator<Document<V>[]> {
  const tracker = new LineTracker(input.name);
  for await (const bytes of lineBlocks(input, () => BATCH_SIZE)) {
    // A live input's lines are answered one by one, so that a broken line does not hold back those before it.
    for (const lines of input.isLive ? eachLine(bytes) : [bytes]) {
      const text = { name: input.name, bytes: lines, framing: 'lines', firstLine: tracker.place().line } as const;
      yield reading.parseLines(text, input.options);
      tracker.pass(lines);
    }
  }
}

function* eachLine(bytes: Buffer): Generator<Buffer> {
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = bytes.indexOf(0x0a, start) + 1 || bytes.length;
    yield bytes.subarray(start, end);
  }
}

/** Reads JSON documents that may take several lines each, whenever the lines so far end between two of them. */
async function* liveJsonBatches<V extends LazyValue>(input: Input, reading: Reading<V>): AsyncGenerator<Document<V>[]> {
  const tracker = new LineTracker(input.name);
  const waiting: Buffer[] = [];
  let [depth, isBetweenDocuments] = [0, false];
  const stream = new JsonStream(input.name, 'sequence', input.options, ({ source }, tape, length) => {
    if (length === 0) return;
    for (let token = 0; token < length; token += WORDS_PER_TOKEN) {
      depth += Number(isOpening(kindAt(tape, token))) - Number(isClosing(kindAt(tape, token)));
    }
    // A comment after the last token may go on in the next line.
    isBetweenDocuments = depth === 0 && !source.content.slice(tape[length - WORDS_PER_TOKEN]).includes('/*');
  });
  for await (const block of lineBlocks(input, () => BATCH_SIZE)) {
    waiting.push(block);
    isBetweenDocuments = false;
    stream.push(block);
    if (isBetweenDocuments) yield parseWaiting();
  }
  stream.end();
  if (waiting.length > 0) yield parseWaiting(tracker.place().line !== 1);

  function parseWaiting(mayBeBlank = false): Document<V>[] {
    const [bytes, firstLine] = [Buffer.concat(waiting.splice(0)), tracker.place().line];
    tracker.pass(bytes);
    // A sequence must have a document, so one is put after what may be only blank lines and comments.
    const text = mayBeBlank ? Buffer.concat([bytes, Buffer.from('\n0')]) : bytes;
    const documents = reading.parseLines(
      { name: input.name, bytes: text, framing: 'sequence', firstLine },
      input.options,
    );
    return mayBeBlank ? documents.slice(0, -1) : documents;
  }
}

async function* readerBatches<V extends LazyValue>(
  input: Input,
  reader: DocumentReader<V>,
): AsyncGenerator<Document<V>[]> {
  for await (const chunk of input.chunks) yield* batchesIn(chunk, reader, input.isLive);
  yield [...reader.end()];
}

function* batchesIn<V extends LazyValue>(
  chunk: Buffer,
  reader: DocumentReader<V>,
  isLive = false,
): Generator<Document<V>[]> {
  for (let start = 0; start < chunk.length; ) {
    const isLast = start + BATCH_SIZE >= chunk.length;
    const size = isLast ? BATCH_SIZE : wholeLength(chunk.subarray(start, start + BATCH_SIZE), 'utf-8');
    const documents = [...reader.push(chunk.subarray(start, start + size))];
    if (documents.length > 0) yield documents;
    start += size;
  }
  if (isLive && reader.flush) yield [...reader.flush()];
}

/**
 * Like `lazyBatches`, for a caller that cannot wait for the event loop. The format must have a reader, and the options
 * may name no encoding and select no document.
 */
export function* batchesOnDemand(
  supply: FileSupply,
  format: Format,
  options: TextOptions,
): Generator<Document<LazyValue>[]> {
  const buffer = Buffer.allocUnsafeSlow(BATCH_SIZE);
  const next = (): Buffer => buffer.subarray(0, supply.read(buffer, 0, buffer.length));
  let chunk = next();
  const encoding = encodingOf(supply.name, chunk, options);
  refuseMisnamedYaml(supply.name, chunk.subarray(encoding.markLength), format, options);
  const input = describeInput(supply.name, encoding, options, format);
  const [toUtf8, repair] = [utf8Conversion(encoding, input.name), strayByteConversion(input, false)];
  const reader = LAZY.reader(input) as DocumentReader<LazyValue>;
  for (; ; chunk = next()) {
    const isLast = chunk.length === 0;
    yield* batchesIn(repair(toUtf8(chunk, isLast), isLast), reader, supply.size === Infinity);
    if (isLast) break;
  }
  yield [...reader.end()];
}
