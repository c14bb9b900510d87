import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { isUrl } from '../core/diagnostics/url.ts';
import type { Document, Format } from '../core/formats/document.ts';
import { checkDraft, type Draft, isDescription } from '../core/schema/dialect.ts';
import { type GraphOptions, SchemaGraph } from '../core/schema/graph.ts';
import { splitFragment } from '../core/schema/location.ts';
import { documentOf } from '../core/schema/memory.ts';
import type { SchemaFile } from '../core/schema/node.ts';
import { parseMapping, readResolver } from '../core/schema/redirections.ts';
import type { Prepare } from '../core/schema/registry.ts';
import { rootsOf } from '../core/schema/roots.ts';
import { type Path, parsePointer } from '../core/value/pointer.ts';
import { loadDocument } from '../node/load.ts';
import { isFile, pathBeside } from '../node/locations.ts';
import { parseHeaderRule } from '../node/request-headers.ts';
import { readSchema, schemaLoader } from '../node/schema-loader.ts';
import { type CustomLoad, customLoader } from './custom-load.ts';
import { type ReportOptions, reporterOf } from './options.ts';
import { ValueConverter } from './values.ts';

/** A path or a URL, or the schema itself as an ordinary or an exact value. */
export type SchemaSource = string | URL | boolean | object;

export interface LoadSchemaOptions extends ReportOptions {
  /** Replaces retrieval. It gets an absolute URL, a `file:` one for a path, and promises a value, text or bytes. */
  readonly load?: CustomLoad;
  /** Allows the network. */
  readonly network?: boolean;
  /** Headers to send, each for one prefix alone: `'https://example.com/=Authorization: Bearer abc'`. */
  readonly header?: string | readonly string[];
  /** Keeps downloads on disk: in `cacheDir`, in `JSON_CLI_CACHE` or in the user's cache folder. */
  readonly cache?: boolean;
  /** The folder of the cache. Giving it turns the cache on. */
  readonly cacheDir?: string;
  /** For a value: the path or URL that its relative references start from, and that messages call it. */
  readonly name?: string;
  /** Uses these parts of the file, as JSON Pointers, and not its root. */
  readonly ptrInSchema?: string | readonly string[];
  /** JSON Patches or merge patches to apply first, each a value or the path of a file. */
  readonly patches?: readonly (string | object)[];
  /** The path of a file of `schemaData` and `schemaFiles`, in which URLs are looked up first. */
  readonly schemaResolver?: string;
  /** Reads URLs from folders: `{'https://example.com/schemas/': 'vendor'}`, or a list of `url-prefix=folder`. */
  readonly map?: readonly string[] | Readonly<Record<string, string>>;
  /** The draft of schemas that have no `$schema`. */
  readonly draft?: Draft;
  /** Warns of a `$ref` that does not resolve, and lets it accept anything. */
  readonly ignoreMissingRefs?: boolean;
  /** The format of the named file. Those that it refers to tell their own. */
  readonly from?: Format;
  /** Refuses comments, trailing commas, repeated keys and legacy encodings. */
  readonly strict?: boolean;
  /** The WHATWG encoding of the named file, such as `shift_jis`. */
  readonly encoding?: string;
  /** Reads YAML as this version. */
  readonly yamlVersion?: '1.1' | '1.2';
  /** Takes this document, from 0, of a named file that is a stream. */
  readonly document?: number;
  /** @internal Told of each path before it is read, whether or not the file is there. */
  readonly onRead?: (path: string) => void;
}

/** A JSON Schema or an OpenAPI description, with all that it refers to. `loadSchema` makes one. */
export class Schema {
  readonly [Symbol.toStringTag] = 'Schema';
  /** @internal */
  readonly graph: SchemaGraph;
  /** @internal */
  readonly file: SchemaFile;
  /** @internal The parts that `ptrInSchema` chose. */
  readonly paths: readonly Path[];
  /** @internal Whether it was given as an exact value, so that results are exact too. */
  readonly isExact: boolean;

  /** @internal */
  constructor(graph: SchemaGraph, file: SchemaFile, paths: readonly Path[] = [], isExact = false) {
    this.graph = graph;
    this.file = file;
    this.paths = paths;
    this.isExact = isExact;
  }
}

/**
 * Reads a schema or an OpenAPI description, and retrieves all that it refers to. It rejects if the schema is faulty.
 * A reference that only an unused part needs may fail: that is reported when the part is used.
 */
export async function loadSchema(source: SchemaSource, options: LoadSchemaOptions = {}): Promise<Schema> {
  if (source instanceof Schema) return source;
  const [schema] = await openSchemas([source], options);
  if (schema.paths.length > 0 || !isDescription(schema.file.document.value)) rootsOf(schema);
  return schema;
}

/** For functions that take a `Schema`, or a value that refers to no other file. */
export function toSchema(schema: unknown, options: ReportOptions = {}): Schema {
  if (schema instanceof Schema) return schema;
  if (typeof schema === 'string' || schema instanceof URL || schema instanceof Promise) {
    throw new JsonKnifeError('this takes a schema: call loadSchema and await its result', { code: 'usage' });
  }
  const converter = new ValueConverter();
  const graph = new SchemaGraph(reporterOf(options));
  const file = graph.insert(documentOf(converter.take(schema)), undefined, { diskPath: undefined });
  return new Schema(graph, file, [], converter.isExact);
}

/**
 * How much to retrieve: all that the file refers to, what its root reaches, or nothing, for a caller that goes on with
 * `graph.onDemand`. Where parts are chosen, both of the first mean what those parts reach.
 */
export type Reach = 'file' | 'root' | 'nothing';

/** Like `loadSchema`, but it links nothing, and the schemas share one graph and so the nodes that they have in common. */
export async function openSchemas(
  sources: readonly SchemaSource[],
  options: LoadSchemaOptions,
  reach: Reach = 'file',
  shared?: SchemaGraph,
): Promise<Schema[]> {
  const graph = shared ?? new SchemaGraph(await graphOptionsOf(options));
  const schemas: Schema[] = [];
  for (const source of sources) schemas.push(await readSource(graph, source, options));
  for (const { file, paths } of reach === 'nothing' ? [] : schemas) {
    await graph.retrieve(file, paths.length > 0 ? paths : reach === 'root' ? [[]] : undefined);
  }
  return schemas;
}

export async function graphOptionsOf(options: LoadSchemaOptions): Promise<GraphOptions> {
  const { schemaResolver, map = [], draft, strict, yamlVersion, cacheDir, cache = cacheDir !== undefined } = options;
  const reporter = reporterOf(options);
  checkDraft(draft);
  const resolver =
    schemaResolver === undefined
      ? undefined
      : readResolver(
          (await readSchema(schemaResolver, { strict, yamlVersion, warn: reporter.warn })).document,
          (path) => pathBeside(schemaResolver, path),
        );
  const mappings = Array.isArray(map) ? map : Object.entries(map).map((entry) => entry.join('='));
  const text = { ...options, format: options.from };
  const headers = [options.header ?? []].flat().map(parseHeaderRule);
  const standard = schemaLoader({ ...text, offline: !options.network, headers, cache, cacheDir });
  return {
    ...reporter,
    load: options.load ? customLoader(options.load, standard, text) : standard,
    resolver,
    mappings: mappings.map(parseMapping),
    draft,
    ignoreMissingRefs: options.ignoreMissingRefs,
  };
}

async function readSource(graph: SchemaGraph, source: SchemaSource, options: LoadSchemaOptions): Promise<Schema> {
  const location = source instanceof URL ? source.href : source;
  if (typeof location === 'string') refuseFragment(location);
  const prepare = await patcher(options);
  const converter = new ValueConverter();
  let file: SchemaFile;
  if (typeof location === 'string') file = await graph.read(location, prepare);
  else {
    const { name = 'schema' } = options;
    const document = documentOf(converter.take(location), name);
    file = await graph.onDemand(() =>
      graph.insert(document, name, options.name === undefined ? { prepare, diskPath: undefined } : { prepare }),
    );
  }
  return new Schema(graph, file, [options.ptrInSchema ?? []].flat().map(parsePointer), converter.isExact);
}

function refuseFragment(location: string): void {
  const [address, fragment] = splitFragment(location);
  if (fragment === '' || !(isUrl(address) || (isFile(address) && !isFile(location)))) return;
  throw new JsonKnifeError(`a schema is named without a fragment, but this has #${fragment}`, {
    code: 'usage',
    hint: `choose the part with --ptr-in-schema '#${fragment}'`,
  });
}

async function patcher(options: LoadSchemaOptions): Promise<Prepare | undefined> {
  if (!options.patches?.length) return undefined;
  const read = { strict: options.strict, 'yaml-version': options.yamlVersion, warn: reporterOf(options).warn };
  const patches: Document[] = [];
  for (const patch of options.patches) {
    patches.push(
      typeof patch === 'string'
        ? await loadDocument(patch, read)
        : documentOf(new ValueConverter().take(patch), 'patch'),
    );
  }
  const { patched } = await import('../core/schema/patched.ts');
  return (document) => patches.reduce(patched, document);
}
