// Reads a YAML stream of any length in the memory that a few of its documents take.

import type { LazyValue, Value } from '../../value/value.ts';
import { type YamlDocument, type YamlParseOptions, YamlReader } from './parse.ts';
import { annotatedValue, nodeValue } from './values.ts';

/** Documents are read together until they reach this many characters. */
const PART_SIZE = 32 * 1024;
/** A line that opens a document. No scalar can hold such a line. */
const DOCUMENT_START = /[\r\n]---[ \t\r\n]/g;
const LINE_BREAK = /\r\n?|\n/g;

/** The documents in chunks of UTF-8, one by one, as `parseYaml` gives them. Each has a source of its own part. */
export function yamlStream(name: string, options: YamlParseOptions): YamlStream<Value> {
  return new YamlStream(new YamlReader(name, options, nodeValue));
}

/** The same, as `parseYamlLazily` gives them. */
export function lazyYamlStream(name: string, options: YamlParseOptions): YamlStream<LazyValue> {
  return new YamlStream(new YamlReader(name, options, annotatedValue));
}

export class YamlStream<V extends LazyValue> {
  private readonly decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  /** The text that no document has been read from, but for its last few characters, which are in `tail`. */
  private pending = '';
  private tail = '';
  private line = 1;

  constructor(private readonly reader: YamlReader<V>) {}

  /** The documents that a chunk completes. The chunk's bytes are free for reuse once all have been taken. */
  *push(chunk: Uint8Array): Generator<YamlDocument<V>> {
    const text = this.tail + this.decoder.decode(chunk, { stream: true });
    let taken = 0;
    for (const { index } of text.matchAll(DOCUMENT_START)) {
      if (this.pending.length + index - taken < PART_SIZE) continue;
      this.pending += text.slice(taken, index + 1);
      taken = index + 1;
      if (!endsInDirectives(this.pending)) yield* this.readPending();
    }
    const kept = Math.max(taken, text.length - '\n---'.length);
    this.pending += text.slice(taken, kept);
    this.tail = text.slice(kept);
  }

  /** The remaining documents. */
  end(): YamlDocument<V>[] {
    this.pending += this.tail + this.decoder.decode();
    if (this.line === 1) return this.reader.whole(this.pending);
    return this.reader.part(this.pending, { line: this.line, column: 1 });
  }

  private readPending(): YamlDocument<V>[] {
    const text = this.pending;
    const documents = this.reader.part(text, { line: this.line, column: 1 });
    this.line += text.match(LINE_BREAK)?.length ?? 0;
    this.pending = '';
    return documents;
  }
}

/** Whether the last lines, comments aside, start with `%`. They may belong to the document that follows. */
function endsInDirectives(text: string): boolean {
  for (let end = text.length; end > 0; ) {
    let start = end - 1;
    while (start > 0 && text[start - 1] !== '\n' && text[start - 1] !== '\r') start--;
    const line = text.slice(start, end);
    if (!/^\s*(?:#|$)/.test(line)) return /^\ufeff?%/.test(line);
    end = start;
  }
  return false;
}
