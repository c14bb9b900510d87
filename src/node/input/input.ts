// This folder reads inputs. Start at `openInput`, which turns a path, stdin or a URL into chunks of UTF-8 in a known
// format. load.ts then reads all of it as one value, and lines.ts reads it a few documents at a time.
import type { Warn } from '../../core/diagnostics/error.ts';
import { displayUrl, isUrl } from '../../core/diagnostics/url.ts';
import { formatOfName } from '../../core/formats/detect.ts';
import type { Format, TableOptions } from '../../core/formats/document.ts';
import { ENCODING_HEAD } from '../../core/formats/encoding.ts';
import type { Framing } from '../../core/formats/json/grammar.ts';
import { type StreamOptions, takesEach } from '../../core/formats/stream.ts';
import {
  describeInput,
  encodingOf,
  FORMAT_HEAD,
  type InputDescription,
  refuseMisnamedYaml,
  statedFormat,
  type TextOptions,
} from '../../core/formats/text.ts';
import { hasLiveOutput } from '../output/live.ts';
import { terminalReporter } from '../output/reporter.ts';
import type { HeaderRule } from '../retrieval/request-headers.ts';
import { charsetNamed } from './charsets.ts';
import { type Chunks, fileChunks, gunzipChunks, isGzip, mayWait, oneChunk, peek } from './chunks.ts';
import { converted, strayByteConversion, utf8Conversion } from './decode.ts';

/** How a command reads a file. The values of `inputFlags` are such options. */
export interface ReadOptions extends StreamOptions {
  /** This format overrides what the extension and the content say. */
  readonly from?: Format;
  readonly strict?: boolean;
  readonly encoding?: string;
  readonly separator?: string;
  readonly types?: boolean;
  readonly 'no-header'?: boolean;
  readonly flatten?: boolean;
  readonly 'yaml-version'?: '1.1' | '1.2';
  /** These headers are sent if the input is remote. */
  readonly headers?: readonly HeaderRule[];
  /** What messages call a local input, in place of its path. */
  readonly label?: string;
  /** Takes the warnings that would go to stderr. */
  readonly warn?: Warn;
}

/** An input whose format is known and whose text is still to be read. */
export interface Input extends InputDescription {
  /** For a remote input, its address after redirects. */
  readonly url?: string;
  /** The framing of JSON whose documents are all wanted, one by one. Only such input may be read as tokens or lines. */
  readonly tokens?: Framing;
  readonly compressed: boolean;
  /** Whether each document is wanted as soon as it has arrived, as it is from a pipe under --unbuffered. */
  readonly isLive?: boolean;
  /** Valid UTF-8 in whole characters, with no byte-order mark. PHP serialization keeps its bytes, as it counts them. */
  readonly chunks: Chunks;
}

/** The options for a file that only assists the command, such as a patch or a schema beside data. */
export function secondaryOptions(read: ReadOptions): ReadOptions {
  return { strict: read.strict, 'yaml-version': read['yaml-version'], warn: read.warn };
}

/** The options that say how CSV is both read and written, in the terms of the core. */
export function tableOptions({ separator, 'no-header': noHeader, flatten }: ReadOptions): TableOptions {
  return { separator, header: noHeader ? false : undefined, flatten };
}

/** Returns the reading options in the terms of the core. */
export function textOptions(read: ReadOptions): TextOptions {
  const { from: format, 'yaml-version': yamlVersion, warn = terminalReporter.warn } = read;
  const { strict, encoding, types, document, stream } = read;
  const { progress } = terminalReporter;
  return {
    format,
    yamlVersion,
    strict,
    encoding,
    ...tableOptions(read),
    types,
    document,
    stream,
    warn,
    progress,
    charsets: charsetNamed,
  };
}

/**
 * Opens a path, `-` or a URL. `atOnce` is for callers that keep the whole text: their chunks are as large as possible
 * and are never overwritten.
 */
export async function openInput(location: string, read: ReadOptions = {}, atOnce = false): Promise<Input> {
  if (!isUrl(location)) {
    const name = read.label ?? (location === '-' ? 'stdin' : location);
    return decodeInput(
      name,
      fileChunks(location, name, atOnce),
      textOptions(read),
      formatOfName(location) ?? formatOfName(name),
      atOnce,
      !atOnce && hasLiveOutput() && mayWait(location),
    );
  }
  const { fetchRemote } = await import('../retrieval/remote.ts');
  const { url, bytes, contentType } = await fetchRemote(location, { headers: read.headers });
  const named = formatOfName(new URL(location).pathname) ?? formatOfName(new URL(url).pathname);
  const options = { ...textOptions(read), contentType };
  return { ...(await decodeInput(displayUrl(location), oneChunk(bytes), options, named)), url };
}

/** An input of bytes that are already in memory. */
export function inputFromBytes(name: string, bytes: Buffer, read: ReadOptions = {}): Promise<Input> {
  return decodeInput(name, oneChunk(bytes), textOptions(read), formatOfName(name));
}

/** An input of chunks from any source. Chunks that are `kept` are never overwritten. */
export async function decodeInput(
  name: string,
  raw: Chunks,
  options: TextOptions,
  named?: Format,
  kept = true,
  isLive = false,
): Promise<Input> {
  const isEnough = isLive ? endsLine : undefined;
  let start = await peek(raw, ENCODING_HEAD, isEnough);
  const compressed = isGzip(start.head);
  if (compressed) start = await peek(gunzipChunks(start.chunks, name), ENCODING_HEAD, isEnough);
  const encoding = encodingOf(name, start.head, options);
  let chunks = converted(start.chunks, utf8Conversion(encoding, name));

  let known: Parameters<typeof describeInput>[3] | undefined = statedFormat(named, options);
  refuseMisnamedYaml(name, start.head.subarray(encoding.markLength), known, options);
  if (known === undefined) {
    const text = await peek(chunks, FORMAT_HEAD, isEnough);
    chunks = text.chunks;
    known = {
      head: text.head.subarray(0, FORMAT_HEAD),
      whole: text.whole || (isLive && text.head.length < FORMAT_HEAD),
    };
  }
  const input = describeInput(name, encoding, options, known);
  chunks = converted(chunks, strayByteConversion(input, kept));
  return { ...input, tokens: takesEach(input.selection) ? input.framing : undefined, compressed, isLive, chunks };
}

/** A live input's format is told from the whole lines that have come so far. */
function endsLine(chunk: Buffer): boolean {
  return chunk.at(-1) === 0x0a && chunk.some((byte) => byte > 0x20);
}
