import type { Input } from '../../node/input.ts';
import { type LineBatch, lineBatches, parseLine } from '../../node/lines.ts';
import { parseDocuments, readAll } from '../../node/load.ts';
import { JsonKnifeError } from '../diagnostics/error.ts';
import { pulse } from '../diagnostics/pulse.ts';
import type { Document } from '../formats/document.ts';
import { parseJsonLazily } from '../formats/json/parse.ts';
import { parsePlain } from '../formats/json/plain.ts';
import type { SchemaNode } from '../schema/node.ts';
import type { PatternMatcher } from '../schema/patterns.ts';
import { clone, type Value } from '../value/value.ts';
import { locate } from './report/finding.ts';
import type { ValidationReport } from './report/report.ts';
import type { Validator } from './validator.ts';

/** Gives each document of an input its schema. */
export type SchemaChooser = (input: Input) => (document: Document) => Promise<SchemaNode>;

export interface CheckerOptions {
  readonly validator: Validator;
  readonly report: ValidationReport;
  readonly schema: SchemaNode | SchemaChooser;
  readonly verbose: boolean;
  /** Changes a document before it is judged, and receives the result if that is valid. */
  readonly completion?: {
    complete(schema: SchemaNode, value: Value): Value;
    accept(value: Value, origin: Document): void;
  };
}

interface Case {
  readonly schema: SchemaNode;
  readonly document: Document;
  /** The document's number in its stream. */
  readonly index: number;
}

/** From this size on, `JSON.parse` saves more than a second scan costs. Past the upper one it could exhaust the heap. */
const PLAIN_SIZES = { from: 64 * 2 ** 10, to: 256 * 2 ** 20 };
/** The heap that the text and the result of `JSON.parse` take, for each byte of typical JSON. */
const HEAP_PER_BYTE = 6;
/** Generous, so that the work on a large document is rarely cut off and started again. */
const BYTES_PER_MILLISECOND = 5000;

const BATCHES_PER_TIMER = 8;
const CASES_PER_TIMER = 200;
const MAX_MALFORMED_LINES = 100;

/** Checks inputs document by document, and tells the report. */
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
    const cases: Case[] = [];
    for (const [index, document] of documents.entries())
      cases.push({ schema: await choose(document), document, index });
    this.judge(cases, bytes.length);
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

  /** Whether each text is valid; undefined where only the exact parser can tell. */
  private sieve(texts: readonly string[], schema: SchemaNode, size = 0): (boolean | undefined)[] {
    const isValid = (text: string): boolean | undefined => {
      const data = parsePlain(text);
      return data === undefined ? undefined : this.options.validator.acceptsPlain(schema, data);
    };
    return limited(this.options.validator.patterns, size, () => texts.map(isValid));
  }

  private async checkLines(input: Input, choose: ReturnType<SchemaChooser>, fixed?: SchemaNode): Promise<void> {
    const { report } = this.options;
    let index = 0;
    let malformed = 0;
    for await (const { lines, firstLine } of largerBatches(input, this.options.validator.patterns)) {
      const valid = fixed ? this.sieve(lines, fixed) : [];
      const cases: Case[] = [];
      for (let at = 0; at < lines.length; at++) {
        const isUnlisted = valid[at] === false && report.room === 0;
        if (isUnlisted) report.invalid([]);
        if (valid[at] || isUnlisted) {
          index++;
          continue;
        }
        try {
          const document = parseLine(input, lines[at], firstLine + at);
          if (!document) continue;
          cases.push({ schema: await choose(document), document, index });
          index++;
        } catch (error) {
          // A broken line says nothing about the next one; a fault of the schema ends the file.
          if (!(error instanceof JsonKnifeError) || error.place?.file !== input.name) throw error;
          if (++malformed > MAX_MALFORMED_LINES) throw notJsonLines(input);
          report.failed(error);
          index++;
        }
        if (cases.length === CASES_PER_TIMER) this.judge(cases.splice(0));
      }
      this.judge(cases);
      pulse();
    }
  }

  private judge(cases: readonly Case[], size = 0): void {
    if (cases.length === 0) return;
    const { validator, report, completion, verbose } = this.options;
    // The work under the timer may be started again, so nothing is reported until it is done.
    const outcomes = limited(this.options.validator.patterns, size, () => {
      let { room } = report;
      return cases.map(({ schema, document }) => {
        const value = completion ? completion.complete(schema, document.value) : document.value;
        if (validator.accepts(schema, value)) return { value };
        const violations = room > 0 ? validator.errors(schema, value, { verbose, enough: room }) : [];
        room -= violations.length;
        return { value, violations };
      });
    });
    for (const [at, { value, violations }] of outcomes.entries()) {
      const { document, index } = cases[at];
      if (violations) report.invalid(locate(violations, document, index));
      else completion?.accept(value, document);
    }
  }
}

function notJsonLines({ name }: Input): JsonKnifeError {
  return new JsonKnifeError(`gave up after ${MAX_MALFORMED_LINES} malformed lines`, {
    place: { file: name },
    hint: 'if this is one indented document, pass --from json',
  });
}

/** Starting and stopping a timer costs as much as checking a small batch does. */
async function* largerBatches(input: Input, patterns: PatternMatcher): AsyncGenerator<LineBatch> {
  let gathered: LineBatch[] = [];
  const joined = (): LineBatch => ({ firstLine: gathered[0].firstLine, lines: gathered.flatMap(({ lines }) => lines) });
  for await (const batch of lineBatches(input)) {
    if (gathered.push(batch) < BATCHES_PER_TIMER && patterns.timesBatches) continue;
    yield gathered.length === 1 ? batch : joined();
    gathered = [];
  }
  if (gathered.length > 0) yield joined();
}

function limited<Result>(patterns: PatternMatcher, size: number, work: () => Result): Result {
  return patterns.batchOnDemand(work, Math.ceil(size / BYTES_PER_MILLISECOND));
}
