// Prints scanned YAML as JSON without building its value: the bytes of most scalars only need quotes around them.

import { QUOTE } from '../../../platform/ascii.ts';
import type { JsonSink } from '../../../value/value.ts';
import {
  ARRAY,
  ARRAY_END,
  KEY,
  KIND_BITS,
  OBJECT,
  OBJECT_END,
  STRING,
  type Tape,
  type ViewedBytes,
  WORDS_PER_TOKEN,
} from '../../json/tokens.ts';
import { stringify } from '../../json/write.ts';
import { type ScannedYaml, scalarAt } from './scanned.ts';
import {
  ENCODED,
  END,
  EXTRA,
  KIND,
  MAPPING,
  MAYBE_TYPED,
  NEEDS_ESCAPES,
  PLAIN,
  SEQUENCE,
  START,
  WORDS_PER_NODE,
} from './tape.ts';
import { textAt } from './text.ts';

/** The quotes of a token, and the bytes that copying whole words may pass its end by. */
const MARGIN = 8;

export function printAsJson(yaml: ScannedYaml, node: number, printer: JsonSink): void {
  new JsonConverter(yaml).print(node, printer);
}

/** Collects JSON tokens, and hands them to the printer a batch at a time. */
class JsonConverter {
  private readonly text: ViewedBytes;
  private readonly tokens: Tape;
  private size = 0;
  private length = 0;

  constructor(private readonly yaml: ScannedYaml) {
    const { text, tokens } = yaml.jsonBatch();
    this.text = text;
    this.tokens = tokens;
  }

  print(node: number, printer: JsonSink): void {
    this.collection(node, printer);
    this.flush(printer);
  }

  /** Returns the index of the node after the collection. */
  private collection(node: number, printer: JsonSink): number {
    const { tape } = this.yaml;
    const isMapping = (tape[node] & KIND) === MAPPING;
    const end = tape[node + EXTRA];
    this.token(isMapping ? OBJECT : ARRAY, 0, printer);
    for (let entry = node + WORDS_PER_NODE; entry < end; ) {
      if (isMapping) {
        this.string(entry, KEY, printer);
        entry += WORDS_PER_NODE;
      }
      const word = tape[entry];
      if ((word & KIND) >= SEQUENCE) entry = this.collection(entry, printer);
      else {
        if (word & MAYBE_TYPED) this.typedScalar(entry, printer);
        else this.string(entry, STRING, printer);
        entry += WORDS_PER_NODE;
      }
    }
    this.token(isMapping ? OBJECT_END : ARRAY_END, 0, printer);
    return end;
  }

  private string(node: number, kind: number, printer: JsonSink): void {
    const { bytes, tape } = this.yaml;
    const word = tape[node];
    const quote = (word & KIND) === PLAIN ? 0 : 1;
    const start = tape[node + START] + quote;
    const size = tape[node + END] - quote - start;
    if (word & (ENCODED | NEEDS_ESCAPES) || size + MARGIN > this.text.bytes.length || start + size + 4 > bytes.length) {
      this.flush(printer);
      const json = JSON.stringify(textAt(bytes, tape, node));
      if (kind === KEY) printer.key(json);
      else printer.scalar(json);
      return;
    }
    if (this.size + size + MARGIN > this.text.bytes.length) this.flush(printer);
    const { text } = this;
    const source = this.yaml.view;
    const at = this.size + 1;
    for (let offset = 0; offset < size; offset += 4)
      text.view.setInt32(at + offset, source.getInt32(start + offset, true), true);
    text.bytes[at - 1] = QUOTE;
    text.bytes[at + size] = QUOTE;
    this.token(kind, size + 2, printer);
  }

  private typedScalar(node: number, printer: JsonSink): void {
    const value = scalarAt(this.yaml, node);
    if (typeof value === 'string') this.string(node, STRING, printer);
    else {
      this.flush(printer);
      printer.scalar(stringify(value));
    }
  }

  /** Records a token whose `size` bytes have been written. */
  private token(kind: number, size: number, printer: JsonSink): void {
    this.tokens[this.length] = this.size;
    this.tokens[this.length + 1] = (size << KIND_BITS) | kind;
    this.length += WORDS_PER_TOKEN;
    this.size += size;
    if (this.length === this.tokens.length) this.flush(printer);
  }

  private flush(printer: JsonSink): void {
    printer.tokens(this.text, this.tokens, 0, this.length);
    this.size = 0;
    this.length = 0;
    this.yaml.listener.step();
  }
}
