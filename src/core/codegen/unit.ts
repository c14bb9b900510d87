import { JsonKnifeError, type Warn } from '../diagnostics/error.ts';
import { isUrl } from '../diagnostics/url.ts';
import { quote } from '../diagnostics/words.ts';
import { isOpenApiFile, placeOfNode, type SchemaNode } from '../schema/node.ts';
import { rootsOf, type SchemaSelection } from '../schema/roots.ts';
import { isUnconstrained } from '../schema/walk.ts';
import { formatPointer, parsePointer } from '../value/pointer.ts';
import { isObject } from '../value/value.ts';
import type { GeneratorJob } from './language.ts';
import { buildModel } from './model/model.ts';
import type { ModelOptions } from './model/types.ts';
import type { NamingRules, Unit, UnitOperations } from './naming/module.ts';
import { noteOmittedSchemas, OperationTypes } from './operation-types.ts';

const SECTIONS = ['/definitions', '/$defs', '/components/schemas'];
const SIGNS_OF_A_SCHEMA = ['$schema', '$ref', 'definitions', '$defs'];

/** From a job to what `nameTypes` takes. Spread it to add what the renderer needs: `{ ...unit, packageName }`. */
export function unitOf(
  { schemas, options }: GeneratorJob,
  rules: NamingRules,
  modelOptions: ModelOptions,
  warn: Warn,
): Unit {
  const distinct = [...new Map(schemas.map((schema) => [schema.file, schema])).values()];
  const named = new Map(
    distinct.map((schema) => [schema, rootsOf(schema).flatMap((root) => rootsFor(root, schema, warn))]),
  );
  const descriptions = distinct.filter(({ file, paths }) => isOpenApiFile(file) && paths.length === 0);
  const covered = descriptions.filter((schema) => options.operations || named.get(schema)?.length === 0);
  if (options.operations && descriptions.length === 0) warnOfNoOperations(distinct[0], warn);
  const inner = new OperationTypes();
  for (const description of covered) inner.add(description, warn);
  const roots = [...new Set([...[...named.values()].flat(), ...inner.roots])];
  const definitions = distinct.flatMap((schema) => unusedDefinitions(schema, roots, warn));
  if (roots.length === 0 && !options.operations) refuseOrNoteEmpty(distinct[0], inner, warn);
  if (options.rootName !== undefined && roots.length > 1) {
    const reason = `has no effect, as there are ${roots.length} roots`;
    warn({ message: `the root name ${reason}`, cliMessage: `--root-name ${reason}` });
  }
  const uses = options.operations ? [...inner.schemas.values()] : [];
  const model = buildModel({ files: distinct.map(({ file }) => file), roots, definitions, uses }, modelOptions);
  for (const description of descriptions)
    if (!covered.includes(description)) noteOmittedSchemas(description, model, warn);
  const typeAt: UnitOperations['typeAt'] = (holder) => model.used.get(inner.schemas.get(holder) as SchemaNode);
  return {
    model,
    rules,
    rootName: roots.length === 1 ? options.rootName : undefined,
    prefixes: options.defPtr?.length ? options.defPtr.map(prefixOf) : undefined,
    givenNames: covered.length > 0 ? inner.names : undefined,
    operations: options.operations && covered.length > 0 ? { operations: inner.operations, typeAt } : undefined,
  };
}

function warnOfNoOperations({ file, paths }: SchemaSelection, warn: Warn): void {
  const reason = paths.length > 0 ? 'only parts of the file were chosen' : 'this is not an OpenAPI description';
  warn({
    message: `no operations are covered, as ${reason}`,
    cliMessage: `--operations has no effect, as ${reason}`,
    place: { file: file.document.source.name },
  });
}

function refuseOrNoteEmpty({ file }: SchemaSelection, { operations }: OperationTypes, warn: Warn): void {
  const place = { file: file.document.source.name };
  if (operations.length === 0) {
    throw new JsonKnifeError('this OpenAPI file has no named schemas and no operations', {
      code: 'not-found',
      place,
      hint: 'choose a schema with --ptr-in-schema',
    });
  }
  warn({
    level: 'note',
    message: 'there are no types, as no operation has a schema that is more than a scalar',
    place,
  });
}

/** A file that is no schema may still name some, as AsyncAPI does. Otherwise it is probably data, given by mistake. */
function rootsFor(root: SchemaNode, { graph }: SchemaSelection, warn: Warn): SchemaNode[] {
  const { file, path, raw } = root.origin;
  if (!isUnconstrained(root) || !isObject(raw)) return [root];
  if (SECTIONS.includes(formatPointer(path))) {
    warn({
      message: 'this is a list of schemas, not a schema, so its type allows anything',
      place: placeOfNode(root),
      hint: 'name its members, or leave out --ptr-in-schema to get them all',
    });
  }
  if (path.length > 0) return [root];
  if (raw.size === 0 || SIGNS_OF_A_SCHEMA.some((key) => raw.has(key))) return [root];
  const named = graph.linkDefinitions(file);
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
function unusedDefinitions(
  { graph, file, paths }: SchemaSelection,
  roots: readonly SchemaNode[],
  warn: Warn,
): SchemaNode[] {
  if (paths.length > 0 || isOpenApiFile(file)) return [];
  const hasOnlyDefinitions = roots.some((root) => root.origin.file === file && isUnconstrained(root));
  const sections = graph
    .locationAt(file, [])
    .members()
    .filter(({ key }) => key === 'definitions' || key === '$defs');
  const nodes: SchemaNode[] = [];
  for (const { raw, path, key } of sections.flatMap((section) => section.members())) {
    try {
      if (isObject(raw)) nodes.push(graph.link(file, path));
    } catch (error) {
      if (hasOnlyDefinitions || !(error instanceof JsonKnifeError)) throw error;
      const lead = `the unused definition ${quote(key)} is left out: `;
      warn({
        message: lead + error.message,
        cliMessage: error.cliMessage && lead + error.cliMessage,
        place: error.place,
      });
    }
  }
  return nodes;
}
