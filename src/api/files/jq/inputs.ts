// Turns the files of a jq command into its inputs.

import { JsonKnifeError } from '../../../core/diagnostics/error.ts';
import { stepCounter } from '../../../core/diagnostics/reporter.ts';
import { isUrl } from '../../../core/diagnostics/url.ts';
import { formatOfContent, formatOfName } from '../../../core/formats/detect.ts';
import type { Document, Format } from '../../../core/formats/document.ts';
import { FORMAT_TABLE } from '../../../core/formats/table.ts';
import { unknownTextFailure } from '../../../core/formats/unknown-text.ts';
import { eventsOf } from '../../../core/jq/builtins/paths.ts';
import { inputOfAll, inputOfDocument, type JqInput } from '../../../core/jq/input.ts';
import { EventReader } from '../../../core/jq/text/events.ts';
import { LineReader } from '../../../core/jq/text/lines.ts';
import { JsonReader, type ReaderOptions } from '../../../core/jq/text/reader.ts';
import { ParseError } from '../../../core/jq/text/tokenizer.ts';
import { LATER, Window } from '../../../core/jq/text/window.ts';
import { isEmptyDocument } from '../../../core/patch/subject.ts';
import type { LazyValue } from '../../../core/value/value.ts';
import type { Input, ReadOptions } from '../../../node/input/input.ts';
import { FileSupply } from '../../../node/input/supply.ts';
import { terminalReporter } from '../../../node/output/reporter.ts';
import { nameOfInput } from '../driver.ts';

/** Gives inputs without waiting for the event loop, until it has no more. */
export interface Feed {
  next(): JqInput | undefined;
}

export interface InputOptions extends Pick<ReaderOptions, 'isSequence' | 'reusesValues' | 'streamed'> {
  readonly read: ReadOptions;
  /** `lines` is `-R`, `text` is `-Rs`, and the others are `--stream` and `--stream-errors`. */
  readonly mode?: 'lines' | 'text' | 'events' | 'events and errors';
  /** Whether all the feeds are gathered before the first is used. */
  readonly isGathered?: boolean;
  /** Takes the failure of a file that cannot be opened. The other files are still read. */
  readonly onUnreadable: (failure: JsonKnifeError) => void;
  /** Hears of the format of each file. */
  readonly onFormat: (format: Format) => void;
}

/** The feeds of all the files, in order. They can be used one by one, or gathered first and used later. */
export async function* feedsOf(
  locations: readonly (string | JsonKnifeError)[],
  options: InputOptions,
): AsyncGenerator<Feed> {
  const { read, mode } = options;
  for (const location of locations) {
    try {
      if (location instanceof JsonKnifeError) throw location;
      const format = read.from ?? formatOfName(isUrl(location) ? new URL(location).pathname : location);
      const isText = mode === 'lines' || mode === 'text';
      // The other readers have the refusals of --strict and the choice of --document.
      const isOwn = isText || (FORMAT_TABLE[format ?? 'json'].framing && !read.strict && read.document === undefined);
      options.onFormat(format ?? 'json');
      const isStored = !isUrl(location) && read.encoding === undefined;
      if (isOwn && isStored && !/\.gz$/i.test(location)) {
        yield fileFeed(location, format, options, (supply) => {
          const window = new Window((target, offset, length) => supply.read(target, offset, length), supply.size);
          return readerOf(window, supply.name, fileNameOf(location), format, options);
        });
        continue;
      }
      const { openInput, textOptions } = await import('../../../node/input/input.ts');
      if (
        options.isGathered &&
        isStored &&
        !isOwn &&
        format &&
        FORMAT_TABLE[format].reader &&
        read.document === undefined
      ) {
        const { batchesOnDemand } = await import('../../../node/input/lines.ts');
        yield fileFeed(location, format, options, (supply) =>
          documentFeed(batchesOnDemand(supply, format, textOptions(read)), fileNameOf(location), options),
        );
        continue;
      }
      const input = await openInput(location, {
        ...read,
        from: isText ? 'jsonl' : (read.from ?? (!format && isOwn && !isUrl(location) ? 'json' : undefined)),
      });
      if (isOwn && FORMAT_TABLE[input.format].framing) yield* chunkFeeds(input, format, options);
      else {
        const { lazyBatches } = await import('../../../node/input/lines.ts');
        for await (const batch of lazyBatches(input)) yield documentFeed([batch], fileNameOf(location), options);
      }
    } catch (error) {
      if (!(error instanceof JsonKnifeError)) throw error;
      yield failingFeed(error, options);
    }
  }
}

function fileNameOf(location: string): string {
  return location === '-' ? '<stdin>' : nameOfInput(location);
}

function failingFeed(failure: JsonKnifeError, { onUnreadable }: InputOptions): Feed {
  return {
    next(): undefined {
      if (failure.code !== 'io' && failure.code !== 'not-found' && failure.code !== 'network') throw failure;
      onUnreadable(failure);
    },
  };
}

function readerOf(window: Window, name: string, file: string, format: Format | undefined, options: InputOptions): Feed {
  const { mode, isSequence, reusesValues, streamed } = options;
  if (mode === 'lines' || mode === 'text') return new LineReader(window, { name, file }, mode === 'text');
  const comments = format === 'jsonc' ? 'always' : format === 'json' ? 'if used' : undefined;
  const common = { name, file, comments, isSequence, step: stepCounter(terminalReporter.progress) } as const;
  if (mode) return new EventReader(window, common, mode === 'events and errors');
  return new JsonReader(window, { ...common, reusesValues, streamed });
}

/** The file is opened when its first input is wanted. */
function fileFeed(
  path: string,
  format: Format | undefined,
  options: InputOptions,
  open: (supply: FileSupply) => Feed,
): Feed {
  let supply: FileSupply | undefined;
  let reader: Feed | undefined;
  return {
    next(): JqInput | undefined {
      try {
        supply ??= new FileSupply(path, nameOfInput(path));
        reader ??= open(supply);
        const input = reader.next();
        if (!input) supply.close();
        return input;
      } catch (error) {
        if (error instanceof ParseError && supply?.head) throw withLikeness(error, supply.head, format);
        if (!(error instanceof JsonKnifeError)) throw error;
        return failingFeed(error, options).next();
      }
    },
  };
}

/** Adds a hint that names what the text looks like, if it fails early and that is not JSON. */
function withLikeness(error: ParseError, head: Buffer, format: Format | undefined): ParseError {
  if (error.hint || !error.place || (error.line ?? 0) > head.toString('latin1').split('\n').length) return error;
  const guess = formatOfContent(head, false) ?? 'json';
  const other = unknownTextFailure('', head, guess);
  const likeness = other && /it looks like .*/.exec(other.message)?.[0];
  let hint: string | undefined;
  if (likeness)
    hint = `${likeness}; ${other.hint?.includes('--from yaml') ? 'to read lines of text, pass -R' : other.hint}`;
  else if (!FORMAT_TABLE[guess].framing) hint = `it looks like ${FORMAT_TABLE[guess].title}; pass --from ${guess}`;
  else if (!format && error.place.excerpt?.after.startsWith('/')) hint = 'to allow comments, pass --from jsonc';
  return error.withHint(hint);
}

/** Yields the same reader for each chunk that it is given. */
async function* chunkFeeds(input: Input, format: Format | undefined, options: InputOptions): AsyncGenerator<Feed> {
  const chunks: Buffer[] = [];
  let isFinished = false;
  const window = new Window((target, offset, length) => {
    const [chunk] = chunks;
    if (!chunk) return isFinished ? 0 : LATER;
    const count = chunk.copy(target, offset, 0, Math.min(length, chunk.length));
    if (count === chunk.length) chunks.shift();
    else chunks[0] = chunk.subarray(count);
    return count;
  });
  // A streamed array cannot wait for its next item.
  const reader = readerOf(window, input.name, input.name, format, { ...options, streamed: undefined });
  for await (const chunk of input.chunks) {
    if (chunk.length > 0) chunks.push(Buffer.from(chunk));
    yield reader;
  }
  isFinished = true;
  yield reader;
}

/** Gives each document that is not empty. */
function documentFeed(batches: Iterable<readonly Document<LazyValue>[]>, file: string, { mode }: InputOptions): Feed {
  function* inputs(): Generator<JqInput, undefined> {
    for (const batch of batches) {
      for (const document of batch) {
        if (isEmptyDocument(document)) continue;
        if (mode) yield* asEvents(inputOfDocument(document, file));
        else yield inputOfDocument(document, file);
      }
    }
  }
  const iterator = inputs();
  return { next: () => iterator.next().value };
}

function asEvents({ value, file, linesRead }: JqInput): JqInput[] {
  const events: JqInput[] = [];
  const next = eventsOf(value);
  for (let event = next(); event !== undefined; event = next()) events.push({ value: event, file, linesRead });
  return events;
}

/** One feed of all the inputs, for a filter that asks for them itself. Only files that need the event loop are read now. */
export async function joinFeeds(feeds: AsyncIterable<Feed>): Promise<Feed> {
  const all: Feed[] = [];
  for await (const feed of feeds) all.push(feed);
  let at = 0;
  return {
    next(): JqInput | undefined {
      for (; at < all.length; at++) {
        const input = all[at].next();
        if (input) return input;
      }
      return undefined;
    },
  };
}

/** A feed of one input: the array of all the others, or with `isText` their text. */
export function slurp(feed: Feed, isText: boolean): Feed {
  const inputs: JqInput[] = [];
  let isDone = false;
  return {
    next(): JqInput | undefined {
      if (isDone) return undefined;
      const step = stepCounter(terminalReporter.progress);
      for (let input = feed.next(); input; input = feed.next()) {
        inputs.push(input);
        step();
      }
      isDone = true;
      if (!isText) return inputOfAll(inputs);
      const text = inputs.map(({ value }) => value).join('');
      return { value: text, file: inputs.at(-1)?.file, linesRead: () => text.split('\n').length - 1 };
    },
  };
}
