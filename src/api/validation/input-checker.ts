import { JsonKnifeError, type Warn } from '../../core/diagnostics/error.ts';
import type { Document } from '../../core/formats/document.ts';
import { parseJsonLazily } from '../../core/formats/json/parse.ts';
import { FORMAT_TABLE } from '../../core/formats/table.ts';
import type { SchemaNode } from '../../core/schema/node.ts';
import { type DocumentCase, type DocumentChecker, expectedMilliseconds } from '../../core/validate/document-checker.ts';
import { reannotate } from '../../core/validate/reannotate.ts';
import type { FindingSink } from '../../core/validate/report/report.ts';
import { linesOf } from '../../core/validate/screening/split-lines.ts';
import { FAILS, PASSES, screenTexts } from '../../core/validate/screening/texts.ts';
import { clone, type LazyValue } from '../../core/value/value.ts';
import type { Input } from '../../node/input.ts';
import { documentBatches, lazyBatches, parseLine } from '../../node/lines.ts';
import { parseDocuments, readAll } from '../../node/load.ts';
import type { GivenSchema } from './given-schema.ts';
import type { Finder } from './schema-finder.ts';
import type { Screeners } from './screeners.ts';

export interface InputContext {
  readonly checker: DocumentChecker;
  readonly screeners: Screeners;
  readonly report: FindingSink;
  readonly warn: Warn;
  readonly progress: (bytesWanted?: number) => void;
  /** Takes each valid document, after any coercion and defaults. */
  readonly accept?: (value: LazyValue, origin: Document<LazyValue>) => void;
  checkDescription(document: Document, input: Input): Promise<void>;
}

/** The schemas of one input. */
export interface InputSchemas {
  readonly given?: GivenSchema;
  readonly find?: Finder;
  /** With `find`: the schema of every document that names none. */
  readonly usual?: SchemaNode;
}

interface Case extends DocumentCase {
  readonly original?: Document<LazyValue>;
}

/** From this size on, `JSON.parse` saves more than a second scan costs. Past the upper one it could exhaust the heap. */
const PLAIN_SIZES = { from: 64 * 2 ** 10, to: 256 * 2 ** 20 };
/** The heap that the text and the result of `JSON.parse` take, for each byte of typical JSON. */
const HEAP_PER_BYTE = 6;
const CASES_PER_TIMER = 200;
const MAX_MALFORMED_LINES = 100;
const MAX_NOTES = 20;

/** Checks one input document by document, and tells the report. */
export class InputChecker {
  private index: number;
  private notes = 0;
  private malformedLines = 0;
  private readonly cases: Case[] = [];
  /** The schema that a bare verdict is enough for, if there is one. */
  private readonly screened?: SchemaNode;

  constructor(
    private readonly input: Input,
    private readonly schemas: InputSchemas,
    private readonly context: InputContext,
    /** In bytes, if it is known. */
    private readonly size?: number,
  ) {
    const { given, usual } = schemas;
    this.index = input.selection.document ?? 0;
    if (!context.accept) this.screened = typeof given === 'function' ? undefined : (given ?? usual);
  }

  async check(): Promise<void> {
    const { input, screened, schemas, context } = this;
    if (input.tokens === 'lines') return this.checkLines();
    if (input.tokens === 'single' && screened && schemas.given) {
      const bytes = await readAll(input);
      return this.checkBatch(this.screenLarge(bytes, screened) ?? parseDocuments(input, bytes), bytes.length);
    }
    if (context.accept) {
      for await (const originals of lazyBatches(input))
        await this.checkBatch(originals.map(built), undefined, originals);
    } else if (schemas.find && input.selection.document !== undefined) {
      // The comment that names its schema may stand in an earlier document.
      await this.checkBatch(parseDocuments(input, await readAll(input)));
    } else for await (const documents of documentBatches(input)) await this.checkBatch(documents);
  }

  /** For one large JSON document: nothing if it is valid, and else the exact document. */
  private screenLarge(bytes: Buffer, schema: SchemaNode): Document[] | undefined {
    if (bytes.length < PLAIN_SIZES.from || bytes.length > PLAIN_SIZES.to) return undefined;
    const { checker, progress } = this.context;
    const [lazy] = parseJsonLazily({ name: this.input.name, bytes }, this.input.options);
    progress(HEAP_PER_BYTE * bytes.length);
    const [verdict] = screenTexts(
      checker.validator,
      checker.readingsOf(schema),
      [bytes.toString()],
      expectedMilliseconds(bytes.length),
    );
    return verdict === PASSES ? [] : [built(lazy)];
  }

  private async checkBatch(
    documents: Document[],
    bytes = documents[0]?.source.content.length,
    originals?: Document<LazyValue>[],
  ): Promise<void> {
    for (const [at, document] of documents.entries()) {
      const waiting = this.add(document, originals?.[at]);
      if (waiting) await waiting;
    }
    this.flush(bytes);
  }

  private async checkLines(): Promise<void> {
    const { input, context, schemas } = this;
    const { report, screeners, progress } = context;
    let lineNumber = 1;
    for await (const { block, verdicts } of screeners.screenLines(
      input,
      input.options.strict ? undefined : this.screened,
      this.size,
    )) {
      const isTrusted = verdicts !== undefined && (schemas.given !== undefined || !block.includes('$schema'));
      let lines = isTrusted ? undefined : linesOf(block);
      const length = lines?.length ?? verdicts?.length ?? 0;
      for (let at = 0; at < length; at++) {
        const verdict = isTrusted ? verdicts[at] : undefined;
        const isUnlisted = verdict === FAILS && report.room === 0;
        if (isUnlisted) report.invalid([]);
        if (verdict === PASSES || isUnlisted) {
          this.index++;
          continue;
        }
        lines ??= linesOf(block);
        const waiting = this.addLine(lines[at], lineNumber + at);
        if (waiting) await waiting.catch((error) => this.skipLine(error));
        if (this.cases.length === CASES_PER_TIMER) this.flush();
      }
      lineNumber += length;
      this.flush();
      progress();
    }
  }

  private addLine(line: string, lineNumber: number): Promise<void> | undefined {
    try {
      const document = parseLine(this.input, line, lineNumber);
      return document && this.add(document);
    } catch (error) {
      this.skipLine(error);
      return undefined;
    }
  }

  /** A broken line says nothing about the next one; a fault of the schema ends the file. */
  private skipLine(error: unknown): void {
    const file = this.input.name;
    if (!(error instanceof JsonKnifeError) || error.file !== file) throw error;
    if (++this.malformedLines > MAX_MALFORMED_LINES) {
      throw new JsonKnifeError(`gave up after ${MAX_MALFORMED_LINES} malformed lines`, {
        code: 'syntax',
        place: { file },
        hint: 'if this is one indented document, pass --from json',
      });
    }
    this.context.report.failed(error);
    this.index++;
  }

  /** It gives a promise only when the schema has to be looked for, as one for each document slows a long stream. */
  private add(document: Document, original?: Document<LazyValue>): Promise<void> | undefined {
    const { given, find } = this.schemas;
    const { hasCells } = FORMAT_TABLE[this.input.format];
    const queue = (schema: SchemaNode): void =>
      void this.cases.push({ schema, document, index: this.index++, hasCells, original });
    if (given) return void queue(typeof given === 'function' ? given(document.value) : given);
    return find?.(document).then(async (found) => {
      const { report, checkDescription, accept } = this.context;
      // A stream may end in `---`, and a schema that was chosen by the file's name is not meant for what follows that.
      const isFiller =
        document.value === null && this.index > 0 && (typeof found === 'string' || found.choice.isByName);
      if (typeof found !== 'string' && !isFiller) {
        report.chose(found.choice);
        return queue(found.node);
      }
      this.index++;
      if (isFiller) return;
      if (found !== 'description') return report.lacksSchema(found === 'turned off');
      this.flush();
      report.chose({ schema: 'OpenAPI', chosenBy: 'its being a description' });
      await checkDescription(document, this.input);
      if (report.isValid) accept?.((original ?? document).value, original ?? document);
    });
  }

  private flush(bytes = 0): void {
    const cases = this.cases.splice(0);
    if (cases.length === 0) return;
    const { checker, report, accept, warn } = this.context;
    for (const [at, { value, findings, note }] of checker.check(cases, report.room, bytes).entries()) {
      const { document, original } = cases[at];
      if (findings) report.invalid(findings);
      else accept?.(reannotate(original?.value, value), original ?? document);
      if (!note || ++this.notes > MAX_NOTES + 1) continue;
      const rest = { level: 'note', message: 'further notes are not shown', place: { file: this.input.name } } as const;
      warn(this.notes > MAX_NOTES ? rest : note);
    }
  }
}

function built(lazy: Document<LazyValue>): Document {
  return { value: clone(lazy.value), source: lazy.source, layout: () => lazy.layout() };
}
