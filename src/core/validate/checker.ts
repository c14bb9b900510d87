import type { Document } from '../formats/document.ts';
import { parseJsonLazily } from '../formats/json/parse.ts';
import { parsePlain } from '../formats/json/plain.ts';
import type { Input } from '../io/input.ts';
import { lineBatches, parseLine } from '../io/lines.ts';
import { parseDocuments, readAll } from '../io/load.ts';
import { Failure } from '../report/failure.ts';
import { pulse } from '../report/pulse.ts';
import type { SchemaNode } from '../schema/node.ts';
import { batchMatches } from '../schema/patterns.ts';
import { clone, type Value } from '../value/value.ts';
import { locate } from './report/finding.ts';
import type { Tally } from './report/tally.ts';
import type { Validator } from './validator.ts';

/** Gives each document of an input its schema. */
export type SchemaChooser = (input: Input) => (document: Document) => Promise<SchemaNode>;

export interface CheckerOptions {
  readonly validator: Validator;
  readonly tally: Tally;
  readonly schema: SchemaNode | SchemaChooser;
  readonly verbose: boolean;
  /** Changes a document before it is judged, and receives the result if that is valid. */
  readonly completion?: {
    complete(schema: SchemaNode, value: Value): Value;
    accept(value: Value, origin: Document): void;
  };
}

/** From this size on, `JSON.parse` saves more than a second scan costs. Past the upper one it could exhaust the heap. */
const PLAIN_SIZES = { from: 64 * 2 ** 10, to: 256 * 2 ** 20 };
/** The heap that the text and the result of `JSON.parse` take, for each byte of typical JSON. */
const HEAP_PER_BYTE = 6;
/** Generous, so that the work on a large document is rarely cut off and started again. */
const BYTES_PER_MILLISECOND = 5000;

/** Checks inputs document by document, and tells the tally. */
export class Checker {
  constructor(private readonly options: CheckerOptions) {}

  async check(input: Input): Promise<void> {
    const { schema, completion } = this.options;
    const choose = typeof schema === 'function' ? schema(input) : async () => schema;
    // The fast way gives no more than a verdict, so an invalid document is read again exactly.
    const fixed = typeof schema === 'function' || completion ? undefined : schema;
    if (input.format === 'jsonl') return this.checkLines(input, choose, input.options.strict ? undefined : fixed);
    const bytes = await readAll(input);
    const documents = (fixed && this.sieveLarge(input, bytes, fixed)) ?? (await parseDocuments(input, bytes));
    const size = bytes.length / documents.length;
    for (const [index, document] of documents.entries()) this.judge(await choose(document), document, index, size);
  }

  /** For one large JSON document: nothing if it is valid, and else the exact document. */
  private sieveLarge(input: Input, bytes: Buffer, schema: SchemaNode): Document[] | undefined {
    const { name, framing, options } = input;
    if (framing !== 'single' || bytes.length < PLAIN_SIZES.from || bytes.length > PLAIN_SIZES.to) return undefined;
    const [lazy] = parseJsonLazily({ name, bytes }, options);
    pulse(HEAP_PER_BYTE * bytes.length);
    if (this.sieve([bytes.toString()], schema, bytes.length)[0]) return [];
    return [{ value: clone(lazy.value), source: lazy.source, layout: () => lazy.layout() }];
  }

  /** Which of the texts are certainly valid. */
  private sieve(texts: readonly string[], schema: SchemaNode, size = 0): boolean[] {
    const isValid = (text: string): boolean => {
      const data = parsePlain(text);
      return data !== undefined && this.options.validator.acceptsPlain(schema, data);
    };
    return limited(size, () => texts.map(isValid));
  }

  private async checkLines(input: Input, choose: ReturnType<SchemaChooser>, fixed?: SchemaNode): Promise<void> {
    let index = 0;
    for await (const { lines, firstLine } of lineBatches(input)) {
      const valid = fixed ? this.sieve(lines, fixed) : [];
      for (let at = 0; at < lines.length; at++) {
        try {
          const document = valid[at] ? undefined : parseLine(input, lines[at], firstLine + at);
          if (document) this.judge(await choose(document), document, index, lines[at].length);
          if (document || valid[at]) index++;
        } catch (error) {
          // A broken line says nothing about the next one; a fault of the schema ends the file.
          if (!(error instanceof Failure) || error.place?.file !== input.name) throw error;
          this.options.tally.failed(error);
          index++;
        }
      }
      pulse();
    }
  }

  private judge(schema: SchemaNode, document: Document, index: number, size: number): void {
    const { validator, tally, completion, verbose } = this.options;
    const { value, isValid } = limited(size, () => {
      const completed = completion ? completion.complete(schema, document.value) : document.value;
      return { value: completed, isValid: validator.accepts(schema, completed) };
    });
    if (isValid) completion?.accept(value, document);
    else
      tally.invalid(() =>
        locate(
          limited(size, () => validator.errors(schema, value, { verbose })),
          document,
          index,
        ),
      );
  }
}

function limited<Result>(size: number, work: () => Result): Result {
  return batchMatches(work, Math.ceil(size / BYTES_PER_MILLISECOND));
}
