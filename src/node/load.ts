import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { Source } from '../core/diagnostics/source.ts';
import type { Document, Layout } from '../core/formats/document.ts';
import { parseJson, parseJsonLazily } from '../core/formats/json/parse.ts';
import type { LazyValue } from '../core/value/value.ts';
import { type Input, openInput, type ReadOptions } from './input.ts';

/** A whole input as one value. */
export interface LoadedDocument<V extends LazyValue = Document['value']> extends Document<V> {
  readonly input: Input;
  /** Whether the value is the array of a stream's documents. */
  readonly isStream: boolean;
}

/** Offsets into a text are 32-bit integers. */
const MAX_TEXT_SIZE = 2 ** 31 - 1;

export function checkTextSize(size: number, file: string): void {
  if (size > MAX_TEXT_SIZE)
    throw new JsonKnifeError('the document is too large for memory: the limit is 2 GiB', { place: { file } });
}

/** The whole text of an input. `atOnce` must be what it was opened with. */
export async function readAll(input: Pick<Input, 'name' | 'chunks'>, atOnce = false): Promise<Buffer> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of input.chunks) {
    size += chunk.length;
    checkTextSize(size, input.name);
    parts.push(atOnce ? chunk : Buffer.from(chunk));
  }
  return parts.length === 1 ? parts[0] : Buffer.concat(parts);
}

/** The documents in `bytes`, which are the text of `input`. */
export async function parseDocuments(input: Input, bytes: Buffer): Promise<Document[]> {
  const { name, format, framing, options } = input;
  if (framing) return parseJson({ name, bytes, framing }, options);
  if (format === 'yaml')
    return (await import('../core/formats/yaml/parse.ts')).parseYaml(name, bytes.toString(), options);
  return (await import('../core/formats/serialized/parse.ts')).parseSerialized(name, bytes, options);
}

export async function loadDocuments(location: string, options: ReadOptions = {}): Promise<Document[]> {
  const input = await openInput(location, options, true);
  return parseDocuments(input, await readAll(input, true));
}

/** Reads a path, `-` or a URL as one value. A stream is the array of its documents. */
export async function loadDocument(location: string, options: ReadOptions = {}): Promise<LoadedDocument> {
  const input = await openInput(location, options, true);
  return asOne(input, await parseDocuments(input, await readAll(input, true)));
}

/** Like `loadDocument`, but JSON containers are built only when they are opened. */
export async function loadLazily(location: string, options: ReadOptions = {}): Promise<LoadedDocument<LazyValue>> {
  const input = await openInput(location, options, true);
  return asOne(input, await parseLazily(input, await readAll(input, true)));
}

/** Like `parseDocuments`, but JSON containers are built only when they are opened. */
export async function parseLazily(input: Input, bytes: Buffer): Promise<Document<LazyValue>[]> {
  const { name, framing, options } = input;
  return framing ? parseJsonLazily({ name, bytes, framing }, options) : parseDocuments(input, bytes);
}

/** Sees the documents of an input as one. JSON Lines are a stream even when there is just one. */
export function asOne<V extends LazyValue>(input: Input, documents: readonly Document<V>[]): LoadedDocument<V | V[]> {
  const source = documents.at(0)?.source ?? new Source(input.name, '');
  const droppedTag = documents.find((document) => document.droppedTag)?.droppedTag;
  if (documents.length === 1 && input.format !== 'jsonl') {
    const [only] = documents;
    return { value: only.value, source, droppedTag, input, isStream: false, layout: () => only.layout() };
  }
  let items: Map<string, Layout> | undefined;
  const layout: Layout = {
    start: 0,
    end: source.content.length,
    children: () => {
      items ??= new Map(documents.map((document, index) => [String(index), document.layout()]));
      return items;
    },
  };
  return {
    value: documents.map(({ value }) => value),
    source,
    droppedTag,
    input,
    isStream: true,
    layout: () => layout,
  };
}
