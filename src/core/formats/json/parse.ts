// This folder reads and writes JSON, with comments and as JSON Lines. `scanner.ts` holds the grammar and records tokens on
// a tape. This file makes documents of that tape, and `printer.ts` prints straight from it.

import { Source } from '../../diagnostics/source.ts';
import { Bytes } from '../../platform/platform.ts';
import type { LazyValue, Value } from '../../value/value.ts';
import { type Document, type Layout, type ParseOptions, reportRepeatedKey } from '../document.ts';
import type { Framing } from './grammar.ts';
import { type IndexedJson, indexJson, nextSibling, repeatedKeys } from './indexed.ts';
import { JsonLayout } from './layout.ts';
import { stringAt } from './scalars.ts';
import { Scanner } from './scanner.ts';
import { builtValueAt, lazyValueAt } from './span.ts';
import { locateError } from './syntax-error.ts';

export interface JsonText {
  readonly name: string;
  /** UTF-8, without a byte-order mark. */
  readonly bytes: Bytes;
  /** A single document unless given. */
  readonly framing?: Framing;
  /** The number of the text's first line, when it is a part of a file. */
  readonly firstLine?: number;
}

class JsonDocument<V extends LazyValue> implements Document<V> {
  private root?: Layout;

  constructor(
    readonly value: V,
    readonly source: Source,
    private readonly json: IndexedJson,
    private readonly token: number,
  ) {}

  layout(): Layout {
    this.root ??= new JsonLayout(this.json, this.token);
    return this.root;
  }
}

export function parseJson(text: JsonText, options: ParseOptions): Document[] {
  return parse(text, options, builtValueAt);
}

/** Checks the whole text, but builds a container only when it is opened. */
export function parseJsonLazily(text: JsonText, options: ParseOptions): Document<LazyValue>[] {
  return parse(text, options, lazyValueAt);
}

/** The value of a piece of JSON text, such as an argument; `name` stands for it in messages. */
export function parseJsonValue(text: string, name: string, options: ParseOptions): Value {
  return parseJson({ name, bytes: Bytes.from(text) }, options)[0].value;
}

function parse<V extends LazyValue>(
  { name, bytes, framing = 'single', firstLine = 1 }: JsonText,
  options: ParseOptions,
  valueAt: (json: IndexedJson, token: number) => V,
): Document<V | Value>[] {
  const source = new Source(name, bytes, { line: firstLine, column: 1 });
  try {
    const { json, suspects } = indexJson(
      bytes,
      new Scanner(framing, options.strict ?? false, firstLine),
      options.progress,
    );
    const repeats = suspects.flatMap((opening) => repeatedKeys(json, opening)).sort((a, b) => a - b);
    for (const key of repeats)
      reportRepeatedKey(stringAt(bytes, json.tape, key), source.place(json.tape[key]), options);
    // Spans are compared and copied as text, which is only right while no key in them is overridden.
    const read = repeats.length > 0 ? builtValueAt : valueAt;
    const documents: Document<V | Value>[] = [];
    for (let token = 0; token < json.length; token = nextSibling(json.tape, token)) {
      documents.push(new JsonDocument(read(json, token), source, json, token));
    }
    return documents;
  } catch (error) {
    throw locateError(error, source);
  }
}
