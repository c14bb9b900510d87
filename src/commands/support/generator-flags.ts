import { buildModel } from '../../core/codegen/model/model.ts';
import type { ModelOptions } from '../../core/codegen/model/types.ts';
import type { NamingRules, Unit } from '../../core/codegen/naming/module.ts';
import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { isUrl } from '../../core/diagnostics/url.ts';
import { quote } from '../../core/diagnostics/words.ts';
import type { SchemaGraph } from '../../core/schema/graph.ts';
import { placeOfNode, type SchemaFile, type SchemaNode } from '../../core/schema/node.ts';
import { isOpenApiFile } from '../../core/schema/openapi.ts';
import { isUnconstrained } from '../../core/schema/walk.ts';
import { formatPointer, parsePointer } from '../../core/value/pointer.ts';
import { isObject } from '../../core/value/value.ts';
import { warn } from '../../node/messages.ts';
import type { Flags, FlagValues } from './command.ts';
import { type LoadedSchemas, loadSchemas, schemaInputFlags } from './schema-flags.ts';

export const modelFlags = {
  'root-name': { type: 'string', placeholder: 'name', describe: 'The name of the root type' },
  'def-ptr': {
    type: 'list',
    placeholder: 'pointer',
    describe: 'Drop these prefixes from names, instead of #/definitions, #/$defs and #/components/schemas',
  },
  ...schemaInputFlags,
} as const satisfies Flags;

const SECTIONS = ['/definitions', '/$defs', '/components/schemas'];
const SIGNS_OF_A_SCHEMA = ['$schema', '$ref', 'definitions', '$defs'];

export type ModelFlagValues = Partial<FlagValues<typeof modelFlags>>;

/** From a job to what `nameTypes` takes. Spread it to add what the renderer needs: `{ ...unit, packageName }`. */
export async function loadUnit(
  job: { readonly schemas: readonly string[]; readonly flags: ModelFlagValues },
  rules: NamingRules,
  options?: ModelOptions,
): Promise<Unit> {
  return unitOf(await loadSchemas(job.schemas, job.flags), job.flags, rules, options);
}

export async function unitOf(
  loaded: LoadedSchemas,
  flags: ModelFlagValues,
  rules: NamingRules,
  options?: ModelOptions,
): Promise<Unit> {
  const { graph, files } = loaded;
  const roots: SchemaNode[] = [];
  for (const root of loaded.roots) roots.push(...(await rootsFor(root, graph)));
  if (roots.length === 0) {
    throw new JsonKnifeError('this OpenAPI file has no named schemas', {
      place: { file: files[0].document.source.name },
      hint: 'choose a schema with --ptr-in-schema',
    });
  }
  const definitions: SchemaNode[] = [];
  for (const file of flags['ptr-in-schema']?.length ? [] : files.filter((file) => !isOpenApiFile(file))) {
    const isLibrary = roots.some((root) => root.origin.file === file && isUnconstrained(root));
    definitions.push(...(await linkSpareDefinitions(graph, file, isLibrary)));
  }
  if (flags['root-name'] !== undefined && roots.length > 1) {
    warn({ message: `--root-name has no effect, as there are ${roots.length} roots` });
  }
  return {
    model: buildModel({ files, roots, definitions }, options),
    rules,
    rootName: roots.length === 1 ? flags['root-name'] : undefined,
    prefixes: flags['def-ptr']?.length ? flags['def-ptr'].map(prefixOf) : undefined,
  };
}

/** A file that is no schema may still name some, as AsyncAPI does. Otherwise it is probably data, given by mistake. */
async function rootsFor(root: SchemaNode, graph: SchemaGraph): Promise<SchemaNode[]> {
  const { file, path, raw } = root.origin;
  if (!isUnconstrained(root) || !isObject(raw)) return [root];
  if (SECTIONS.includes(formatPointer(path))) {
    const hint = 'name its members, or leave out --ptr-in-schema to get them all';
    warn({
      message: 'this is a list of schemas, not a schema, so its type allows anything',
      place: placeOfNode(root),
      hint,
    });
  }
  if (path.length > 0) return [root];
  if (raw.size === 0 || SIGNS_OF_A_SCHEMA.some((key) => raw.has(key))) return [root];
  const named = await graph.linkDefinitions(file);
  if (named.length > 0) return named;
  warn({
    message: 'nothing at the root of this file limits a value, so its type allows anything',
    place: { file: file.document.source.name },
    hint: 'choose a schema with --ptr-in-schema, or infer one from data with build-schema',
  });
  return [root];
}

/** swaggest/json-cli wants the address of another file before the pointer. Here a prefix holds for every file. */
function prefixOf(pointer: string): string[] {
  return parsePointer(isUrl(pointer) || /^[^/#][^#]*#/.test(pointer) ? pointer.replace(/^[^#]*/, '') : pointer);
}

/** The root is linked already, so a fault here is in a definition that it does not use. */
async function linkSpareDefinitions(graph: SchemaGraph, file: SchemaFile, isLibrary: boolean): Promise<SchemaNode[]> {
  const sections = graph
    .locationAt(file, [])
    .members()
    .filter(({ key }) => key === 'definitions' || key === '$defs');
  const nodes: SchemaNode[] = [];
  for (const { raw, path, key } of sections.flatMap((section) => section.members())) {
    try {
      if (isObject(raw)) nodes.push(await graph.link(file, path));
    } catch (error) {
      if (isLibrary || !(error instanceof JsonKnifeError)) throw error;
      warn({ message: `the unused definition ${quote(key)} is left out: ${error.message}`, place: error.place });
    }
  }
  return nodes;
}
