// Reads a YAML stream of any length in the memory that a few of its documents take.

import { JsonKnifeError } from '../../diagnostics/error.ts';
import { HASH, LINE_FEED, PERCENT, RETURN, SPACE, TAB } from '../../platform/ascii.ts';
import { Bytes } from '../../platform/platform.ts';
import type { LazyValue, Value } from '../../value/value.ts';
import { IS_LINE_END } from './fast/bytes.ts';
import { JSON_VALUES, LAZY_VALUES, type YamlParseOptions, YamlReader } from './parse.ts';
import type { YamlDocument } from './syntax.ts';

/** Documents are read together until they reach this many bytes. */
const PART_SIZE = 16 * 1024;
/** Offsets are 32-bit integers. */
const MAX_PART_SIZE = 2 ** 31 - 2;
const MARKER = Bytes.from('---');
/** Matches any comments and directives, a line of another kind, and the lines up to the document's end. */
const FIRST_DOCUMENT =
  /^(?:(?:%[^\n]*|[ \t\r]*(?:#[^\n]*)?)\n)*[ \t]*[^\s#%][^\n]*\n(?:[^\n]*\n)*?(?:(?=---\s)|\.\.\.\r?\n)/;

/** The documents in chunks of UTF-8, one by one, as `parseYaml` gives them. Each has a source of its own part. */
export function yamlStream(name: string, options: YamlParseOptions): YamlStream<Value> {
  return new YamlStream(name, new YamlReader(name, options, JSON_VALUES));
}

/** Reads a stream in chunks, with values as `parseYamlLazily` gives them. */
export function lazyYamlStream(name: string, options: YamlParseOptions): YamlStream<LazyValue> {
  return new YamlStream(name, new YamlReader(name, options, LAZY_VALUES));
}

export class YamlStream<V extends LazyValue> {
  /** The text that no document has been read from lies from `start` to `filled`. Bytes before it are never written over. */
  private buffer: Bytes = Bytes.alloc(0);
  private start = 0;
  private filled = 0;
  /** How much of that text is known to have no place to cut it. */
  private searched = PART_SIZE;
  private line = 1;

  constructor(
    private readonly name: string,
    private readonly reader: YamlReader<V>,
  ) {}

  /** The documents that a chunk completes. The chunk is copied. */
  *push(chunk: Uint8Array): Generator<YamlDocument<V>> {
    this.append(chunk);
    for (let cut = this.nextCut(); cut !== undefined; cut = this.nextCut()) yield* this.readUpTo(cut);
  }

  /** The documents whose end a `---` or `...` line has shown, however few bytes they have. */
  *flush(): Generator<YamlDocument<V>> {
    while (this.filled - this.start <= PART_SIZE + MARKER.length) {
      const text = this.buffer.subarray(this.start, this.filled);
      const end = FIRST_DOCUMENT.exec(text.toString('latin1'))?.[0].length;
      if (end === undefined || followsDirective(text, end)) return;
      yield* this.readUpTo(this.start + end);
    }
  }

  private readUpTo(cut: number): YamlDocument<V>[] {
    const part = this.buffer.subarray(this.start, cut);
    const documents = this.reader.part(part, { line: this.line, column: 1 });
    this.line += countLines(part);
    this.start = cut;
    this.searched = PART_SIZE;
    return documents;
  }

  /** The remaining documents. */
  end(): YamlDocument<V>[] {
    const rest = this.buffer.subarray(this.start, this.filled);
    return this.line === 1 ? this.reader.whole(rest) : this.reader.part(rest, { line: this.line, column: 1 });
  }

  private append(chunk: Uint8Array): void {
    if (this.filled + chunk.length > this.buffer.length) {
      const waiting = this.filled - this.start;
      if (waiting + chunk.length > MAX_PART_SIZE) {
        const place = { file: this.name, line: this.line };
        throw new JsonKnifeError('the document is too large for memory: the limit is 2 GiB', { code: 'limit', place });
      }
      const larger = Bytes.allocUnsafe(Math.min(MAX_PART_SIZE, 4 * waiting + chunk.length));
      this.filled = this.buffer.copy(larger, 0, this.start, this.filled);
      this.start = 0;
      this.buffer = larger;
    }
    this.buffer.set(chunk, this.filled);
    this.filled += chunk.length;
  }

  /** The start of a line that opens a document. No scalar can hold such a line. */
  private nextCut(): number | undefined {
    const text = this.buffer.subarray(this.start, this.filled);
    for (let at = text.indexOf(MARKER, this.searched); at >= 0; at = text.indexOf(MARKER, at + MARKER.length)) {
      const isMarker = IS_LINE_END[text[at - 1]] === 1 && text[at + MARKER.length] <= SPACE;
      if (isMarker && !followsDirective(text, at)) return this.start + at;
    }
    this.searched = Math.max(this.searched, text.length - MARKER.length);
    return undefined;
  }
}

/** Whether the last line before an offset, comments aside, starts with `%`. It may belong to the next document. */
function followsDirective(text: Bytes, offset: number): boolean {
  for (let end = offset; end > 0; ) {
    let start = end - 1;
    while (start > 0 && IS_LINE_END[text[start - 1]] === 0) start--;
    let first = start;
    while (text[first] === SPACE || text[first] === TAB) first++;
    // 0xef starts a byte-order mark.
    if (text[first] !== HASH && IS_LINE_END[text[first]] === 0) return text[start] === PERCENT || text[start] === 0xef;
    end = start;
  }
  return false;
}

function countLines(text: Bytes): number {
  let lines = 0;
  for (let at = 0; at < text.length; at++) {
    const byte = text[at];
    if (byte <= RETURN && (byte === LINE_FEED || (byte === RETURN && text[at + 1] !== LINE_FEED))) lines++;
  }
  return lines;
}
