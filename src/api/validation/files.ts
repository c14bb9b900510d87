import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { displayUrl, isUrl } from '../../core/diagnostics/url.ts';
import { formatOfName } from '../../core/formats/detect.ts';
import type { Document } from '../../core/formats/document.ts';
import { FORMAT_TABLE } from '../../core/formats/table.ts';
import { SchemaGraph } from '../../core/schema/graph.ts';
import { rootOf } from '../../core/schema/roots.ts';
import { type CheckOptions, DocumentChecker } from '../../core/validate/document-checker.ts';
import type { ValidationReport } from '../../core/validate/report/report.ts';
import type { LazyValue } from '../../core/value/value.ts';
import { expandInputs } from '../../node/expand.ts';
import { type Input, openInput } from '../../node/input.ts';
import { statOf } from '../../node/repository.ts';
import { graphOptionsOf, type LoadSchemaOptions, openSchemas } from '../schema.ts';
import type { GivenSchema, OperationOptions } from './given-schema.ts';
import { InputChecker, type InputContext, type InputSchemas } from './input-checker.ts';
import type { NameRules } from './name-rules.ts';
import { SchemaFinder } from './schema-finder.ts';
import { Screeners } from './screeners.ts';
import type { FileTask, PassedFile, ScreeningSetup } from './screening-tasks.ts';

export interface FilesOptions extends CheckOptions, OperationOptions {
  /** The path or URL of the schema for all files. */
  readonly schema?: string;
  /** Finds the schemas of files by their names too. */
  readonly auto?: boolean;
  /** With `auto`: a path or a URL in place of SchemaStore's catalog, or false for none. */
  readonly catalog?: string | false;
  readonly jobs?: number;
  readonly schemaOptions: LoadSchemaOptions;
  readonly read: ScreeningSetup['read'];
}

/** As work, opening a file is worth this many bytes of JSON, and a byte of another format this many. */
const COST = { file: 4096, otherFormat: 3 };
/** A larger file is read by the main thread, which guards its memory and can stream. */
const LARGEST_FOR_WORKERS = 2 * 2 ** 20;

/** One run over files, folders and globs. */
export class FilesCheck {
  private readonly screeners: Screeners;
  private readonly sizes: number[];

  private constructor(
    readonly inputs: readonly (string | JsonKnifeError)[],
    private readonly checker: DocumentChecker,
    private readonly graph: SchemaGraph,
    private readonly options: FilesOptions,
    private readonly rules?: NameRules,
  ) {
    const { assertFormats, read, schemaOptions, jobs } = options;
    this.screeners = new Screeners(checker, { assertFormats, read, draft: schemaOptions.draft }, jobs);
    this.sizes = inputs.map((input) => {
      const stats = typeof input === 'string' && input !== '-' && !isUrl(input) ? statOf(input) : undefined;
      return stats?.isFile() ? stats.size : Infinity;
    });
  }

  /** Lists the files, and reads no schema yet. */
  static async of(locations: readonly string[], options: FilesOptions): Promise<FilesCheck> {
    const graphOptions = await graphOptionsOf(options.schemaOptions);
    const [checker, graph] = [new DocumentChecker(options), new SchemaGraph(graphOptions)];
    if (!options.auto) return new FilesCheck(await expandInputs(locations, options.schema), checker, graph, options);
    const { NameRules } = await import('./name-rules.ts');
    const rules = new NameRules(graphOptions, { ...options, isOffline: !options.schemaOptions.network });
    return new FilesCheck(await rules.expand(locations), checker, graph, options, rules);
  }

  /** Tells the report of each file, but does not end it. A fault of the given schema is thrown. */
  async run(report: ValidationReport, accept?: (value: LazyValue, origin: Document<LazyValue>) => void): Promise<void> {
    const { inputs, checker, screeners, graph, options, rules } = this;
    const context: InputContext = {
      ...{ checker, screeners, report, accept, warn: options.warn, progress: options.progress },
      checkDescription: async (document, input) =>
        (await import('./description.ts')).reportOnDescription(document, input, graph, options, report),
    };
    const isScreened = !accept && !options.parameters && (options.schema !== undefined || options.auto);
    try {
      if (isScreened && inputs.length > 1) screeners.expect(this.sharedWork());
      const given = options.schema === undefined ? undefined : await this.givenSchema(options.schema);
      const finder = new SchemaFinder(
        graph,
        options.schemaOptions,
        (schema, value) => checker.accepts(schema, value),
        rules,
      );
      const screening =
        screeners.hasWorkers && inputs.length > 1
          ? screeners.screenFiles(inputs.length, (index) => this.taskFor(index, given, finder))
          : undefined;
      for (const [index, location] of inputs.entries()) {
        const passed: PassedFile = screening && (await screening.next()).value;
        if (passed?.choice) report.chose(passed.choice);
        if (!passed)
          await this.checkFile(index, given, finder, context).catch((error) => report.failed(asFailure(error)));
        report.endFile(nameOf(location));
      }
    } finally {
      screeners.close();
    }
  }

  private async givenSchema(location: string): Promise<GivenSchema> {
    const { graph, options } = this;
    const [schema] = await openSchemas(
      [location],
      options.schemaOptions,
      options.operation === undefined ? 'root' : 'nothing',
      graph,
    );
    if (options.operation === undefined) return rootOf(schema, 'or an operation with --operation');
    const { operationSchema } = await import('./given-schema.ts');
    return graph.onDemand(() => operationSchema(schema, options));
  }

  private async checkFile(
    index: number,
    given: GivenSchema | undefined,
    finder: SchemaFinder,
    context: InputContext,
  ): Promise<void> {
    const [location, size] = [this.inputs[index], this.sizes[index]];
    if (location instanceof JsonKnifeError) throw location;
    let input: Input | undefined;
    try {
      input = await openInput(location, { ...this.options.read, warn: context.warn });
      const schemas = given ? { given } : await this.schemasFor(location, input, finder, context);
      if (schemas) await new InputChecker(input, schemas, context, size < Infinity ? size : undefined).check();
    } catch (error) {
      const isUnparsed = error instanceof JsonKnifeError && error.file === nameOf(location) && error.code !== 'io';
      const excuse = isUnparsed && context.report.isValid ? await this.rules?.excuse(location) : undefined;
      if (!excuse) throw error;
      context.report.lacksSchema(excuse === 'turned off');
    } finally {
      await input?.chunks.return();
    }
  }

  /** Undefined for a table that has no schema. It cannot name one, and so need not be read. */
  private async schemasFor(
    location: string,
    input: Input,
    finder: SchemaFinder,
    { report }: InputContext,
  ): Promise<InputSchemas | undefined> {
    const find = await finder.finderFor(location, input);
    const { holds, hasCells } = FORMAT_TABLE[input.format];
    if (!this.rules || holds !== 'stream') return { find };
    const assigned =
      (await this.rules.configured(location)) ??
      (hasCells ? (await finder.candidatesByName(location)).at(0) : undefined);
    const found = assigned && (await finder.found(assigned));
    if (typeof found !== 'object') return hasCells ? void report.lacksSchema(found === 'turned off') : { find };
    report.chose(found.choice);
    return hasCells ? { given: found.node } : { find, usual: found.node };
  }

  /** How much of the work other threads could take, in bytes of JSON. */
  private sharedWork(): number {
    const { inputs, sizes, options } = this;
    const costs = inputs.map((input, index) => {
      const format = options.read.from ?? formatOfName(String(input));
      const isJson = format !== undefined && FORMAT_TABLE[format].framing !== undefined;
      return sizes[index] > LARGEST_FOR_WORKERS ? 0 : COST.file + sizes[index] * (isJson ? 1 : COST.otherFormat);
    });
    return costs.reduce((sum, cost) => sum + cost, 0);
  }

  private async taskFor(index: number, given: GivenSchema | undefined, finder: SchemaFinder): Promise<FileTask> {
    const { screeners, rules } = this;
    const path = this.inputs[index];
    if (typeof path !== 'string' || this.sizes[index] > LARGEST_FOR_WORKERS || typeof given === 'function') return {};
    if (given) return { path, given: screeners.share(given) };
    for (const [key, schema] of finder.linked) screeners.share(schema, key);
    const byName = rules?.hasCatalog ? await finder.candidatesByName(path).catch(() => []) : [];
    return { path, configured: await rules?.configured(path), catalogued: byName.length === 1 ? byName[0] : undefined };
  }
}

function nameOf(location: string | JsonKnifeError): string {
  if (location instanceof JsonKnifeError) return location.file ?? '';
  if (location === '-') return 'stdin';
  return isUrl(location) ? displayUrl(location) : location;
}

function asFailure(error: unknown): JsonKnifeError {
  if (error instanceof JsonKnifeError) return error;
  throw error;
}
