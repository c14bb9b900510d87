import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { isUrl } from '../../core/diagnostics/url.ts';
import type { Document, Format } from '../../core/formats/document.ts';
import { DRAFTS } from '../../core/schema/dialect.ts';
import { type GraphOptions, SchemaGraph } from '../../core/schema/graph.ts';
import { splitFragment } from '../../core/schema/location.ts';
import type { SchemaFile, SchemaNode } from '../../core/schema/node.ts';
import { isOpenApiFile } from '../../core/schema/openapi.ts';
import { parseMapping, readResolver } from '../../core/schema/redirections.ts';
import { readSchemaDocument } from '../../core/schema/retrieve.ts';
import { formatPointer, parsePointer } from '../../core/value/pointer.ts';
import { loadDocument } from '../../node/load.ts';
import { isFile } from '../../node/locations.ts';
import { warn } from '../../node/messages.ts';
import type { Flags, FlagValues } from './command.ts';
import { inputFlags } from './flags.ts';

/** The flags that decide how references are resolved. */
export const referenceFlags = {
  'schema-resolver': {
    type: 'string',
    placeholder: 'file',
    describe: 'Look up URLs in this file of "schemaData" and "schemaFiles" before the network',
  },
  map: { type: 'repeatable', placeholder: 'url-prefix=folder', describe: 'Read these URLs from a folder' },
  draft: { type: 'choice', choices: DRAFTS, describe: 'The draft of schemas that have no $schema' },
  offline: { type: 'boolean', describe: 'Never use the network' },
  'ignore-missing-refs': {
    type: 'boolean',
    describe: 'Warn of a $ref that does not resolve, and let it accept anything',
  },
} as const satisfies Flags;

export const schemaFlags = {
  'ptr-in-schema': {
    type: 'list',
    concerns: 'schema',
    placeholder: 'pointer',
    describe: 'Use these parts of the schema file, not its root',
  },
  patches: {
    type: 'list',
    concerns: 'schema',
    placeholder: 'file',
    describe: 'Apply these JSON Patch or merge patch files to the schema first',
  },
  ...referenceFlags,
} as const satisfies Flags;

/** For a command whose inputs are all schemas. Where there is data too, --from is about the data. */
export const schemaInputFlags = { ...schemaFlags, ...inputFlags } as const satisfies Flags;

/** Each may be left out, so that a job in a configuration file can give only some. */
export type SchemaFlagValues = Partial<FlagValues<typeof schemaInputFlags>>;

export async function graphOptions(flags: SchemaFlagValues, from?: Format): Promise<GraphOptions> {
  const { 'schema-resolver': resolver, strict } = flags;
  return {
    resolver:
      resolver === undefined
        ? undefined
        : readResolver((await readSchemaDocument(resolver, { strict })).document, resolver),
    mappings: flags.map?.map(parseMapping),
    draft: flags.draft,
    offline: flags.offline,
    from,
    strict,
    ignoreMissingRefs: flags['ignore-missing-refs'],
    warn,
  };
}

/** Reads a schema file into a graph, with `--patches` applied. It links nothing. */
export async function openSchema(graph: SchemaGraph, location: string, flags: SchemaFlagValues): Promise<SchemaFile> {
  const [address, fragment] = splitFragment(location);
  if (fragment !== '' && (isUrl(address) || (isFile(address) && !isFile(location)))) {
    throw new JsonKnifeError(`a schema is named without a fragment, but this has #${fragment}`, {
      hint: `choose the part with --ptr-in-schema '#${fragment}'`,
    });
  }
  const patches: Document[] = [];
  for (const path of flags.patches ?? []) patches.push(await loadDocument(path, { strict: flags.strict }));
  if (patches.length === 0) return graph.open(location);
  const { patched } = await import('../../core/schema/patched.ts');
  return graph.open(location, (document) => patches.reduce(patched, document));
}

/** The parts that `--ptr-in-schema` names; without it the root, or all the named schemas of an OpenAPI file. */
export async function linkRoots(graph: SchemaGraph, file: SchemaFile, flags: SchemaFlagValues): Promise<SchemaNode[]> {
  const paths = (flags['ptr-in-schema'] ?? []).map(parsePointer);
  if (paths.length > 0) return Promise.all(paths.map((path) => graph.link(file, path)));
  return isOpenApiFile(file) ? graph.linkDefinitions(file) : [await graph.link(file)];
}

/** The same as one schema: with several pointers, a node that has them all under `allOf`. */
export async function linkRoot(
  graph: SchemaGraph,
  file: SchemaFile,
  flags: SchemaFlagValues,
  otherWay = '',
): Promise<SchemaNode> {
  if (isOpenApiFile(file) && !flags['ptr-in-schema']?.length) {
    const section = file.dialect.openapi === '2.0' ? ['definitions'] : ['components', 'schemas'];
    throw new JsonKnifeError('this is an OpenAPI file, which holds many schemas', {
      place: { file: file.document.source.name },
      hint: `choose one with --ptr-in-schema '#${formatPointer(section)}/<name>' ${otherWay}`.trim(),
    });
  }
  const roots = await linkRoots(graph, file, flags);
  return roots.length === 1 ? roots[0] : { origin: { file, path: [], raw: true }, allOf: roots };
}

export interface LoadedSchemas {
  readonly graph: SchemaGraph;
  /** One for each location, in order. */
  readonly files: readonly SchemaFile[];
  /** `linkRoots` of each file. A root's `origin` tells its file and path. */
  readonly roots: readonly SchemaNode[];
}

/** From the command line to one graph, in which the files share the nodes that they have in common. */
export async function loadSchemas(locations: readonly string[], flags: SchemaFlagValues): Promise<LoadedSchemas> {
  const graph = new SchemaGraph(await graphOptions(flags, flags.from));
  const files: SchemaFile[] = [];
  for (const location of locations) files.push(await openSchema(graph, location, flags));
  const roots = await Promise.all(files.map((file) => linkRoots(graph, file, flags)));
  return { graph, files, roots: roots.flat() };
}

/** For a command that works on exactly one schema. */
export async function loadSchema(
  location: string,
  flags: SchemaFlagValues,
): Promise<{ graph: SchemaGraph; file: SchemaFile; root: SchemaNode }> {
  const graph = new SchemaGraph(await graphOptions(flags, flags.from));
  const file = await openSchema(graph, location, flags);
  return { graph, file, root: await linkRoot(graph, file, flags) };
}
