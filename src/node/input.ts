import { JsonKnifeError, type Warn } from '../core/diagnostics/error.ts';
import { displayUrl, isUrl } from '../core/diagnostics/url.ts';
import { formatOfContent, formatOfName } from '../core/formats/detect.ts';
import type { Format, ParseOptions } from '../core/formats/document.ts';
import { detectEncoding, ENCODING_HEAD, type Encoding } from '../core/formats/encoding.ts';
import type { Framing } from '../core/formats/json/grammar.ts';
import { type Chunks, fileChunks, gunzipChunks, isGzip, oneChunk, peek } from './chunks.ts';
import { repairLegacy, transcode, wholeCharacters } from './decode.ts';
import { warn } from './messages.ts';

export interface ReadOptions {
  /** Overrides the extension and the content. */
  readonly from?: Format;
  readonly strict?: boolean;
  /** What messages call a local input, in place of its path. */
  readonly label?: string;
  /** Takes the warnings that would go to stderr. */
  readonly warn?: Warn;
}

/** An input whose format is known and whose text is still to be read. */
export interface Input {
  /** What messages call it. */
  readonly name: string;
  /** For a remote input, its address after redirects. */
  readonly url?: string;
  readonly format: Format;
  /** Present for the formats that the JSON scanner reads. */
  readonly framing?: Framing;
  readonly encoding: Encoding;
  readonly compressed: boolean;
  readonly options: ParseOptions;
  /** Valid UTF-8 in whole characters, with no byte-order mark. PHP serialization keeps its bytes, as it counts them. */
  readonly chunks: Chunks;
}

/** How much of an input without a known extension is looked at to tell its format. */
const FORMAT_HEAD = 1024 * 1024;

/**
 * Opens a path, `-` or a URL. `atOnce` is for callers that keep the whole text: their chunks are as large as possible
 * and are never overwritten.
 */
export async function openInput(location: string, options: ReadOptions = {}, atOnce = false): Promise<Input> {
  if (!isUrl(location)) {
    const name = options.label ?? (location === '-' ? 'stdin' : location);
    return decodeInput(name, fileChunks(location, name, atOnce), options, formatOfName(location), atOnce);
  }
  const { url, bytes } = await (await import('./remote.ts')).fetchRemote(location);
  const named = formatOfName(new URL(location).pathname) ?? formatOfName(new URL(url).pathname);
  return { ...(await decodeInput(displayUrl(location), oneChunk(bytes), options, named)), url };
}

/** An input of bytes that are already in memory. */
export function inputFromBytes(name: string, bytes: Buffer, options: ReadOptions = {}): Promise<Input> {
  return decodeInput(name, oneChunk(bytes), options, formatOfName(name));
}

async function decodeInput(name: string, raw: Chunks, read: ReadOptions, named?: Format, kept = true): Promise<Input> {
  let start = await peek(raw, ENCODING_HEAD);
  const compressed = isGzip(start.head);
  if (compressed) start = await peek(gunzipChunks(start.chunks, name), ENCODING_HEAD);
  const encoding = detectEncoding(start.head);
  let chunks = wholeCharacters(start.chunks, encoding);
  if (encoding.name !== 'utf-8') chunks = transcode(chunks, encoding, name);

  let format = read.from ?? named;
  const guessed = format === undefined;
  if (format === undefined) {
    const text = await peek(chunks, FORMAT_HEAD);
    chunks = text.chunks;
    format = formatOfContent(text.head.subarray(0, FORMAT_HEAD), text.whole);
    if (format === undefined)
      throw new JsonKnifeError('the input is empty', { place: { file: name, line: 1, column: 1 } });
  }
  const options: ParseOptions = { strict: read.strict, warn: read.warn ?? warn };
  if (format !== 'serialized' && encoding.name === 'utf-8') chunks = repairLegacy(chunks, name, options, kept);
  return { name, format, framing: framingOf(format, guessed), encoding, compressed, options, chunks };
}

function framingOf(format: Format, guessed: boolean): Framing | undefined {
  if (format === 'yaml' || format === 'serialized') return undefined;
  if (format === 'jsonl') return 'lines';
  // Indented documents one after another are what pretty-print and jq make of a stream.
  return guessed ? 'sequence' : 'single';
}
