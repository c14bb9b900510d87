import type { Path } from '../../value/pointer.ts';
import { isObject, type ObjectValue, type Value } from '../../value/value.ts';
import { type Dialect, isAtLeast, isDescription, META_SCHEMA_URLS } from '../dialect.ts';
import type { SchemaGraph } from '../graph.ts';
import { locationOf } from '../location.ts';
import type { SchemaFile, SchemaNode } from '../node.ts';
import { Assembly } from './assembly.ts';
import { DescriptionWriter } from './description-writer.ts';
import { SchemaWriter } from './schema-writer.ts';
import { chooseTarget, isSameDialect } from './target.ts';

export interface BundleOptions {
  /** Inline every reference that is not part of a cycle. */
  readonly dereference?: boolean;
  /** Bundle only these parts of the file, as one schema. */
  readonly paths?: readonly Path[];
}

/** One value that means what `file` and everything it refers to mean. It may share parts with their documents. */
export function bundle(graph: SchemaGraph, file: SchemaFile, options: BundleOptions = {}): Value {
  const { dereference = false, paths = [] } = options;
  const { value } = file.document;
  const isWhole = paths.every((path) => path.length === 0);
  if (isWhole && isDescription(value)) return bundleDescription(graph, file, dereference);

  const roots = (isWhole ? [[]] : paths).map((path) => graph.link(file, path));
  const attempt = (target: Dialect): [Value, SchemaWriter] => {
    const assembly = new Assembly();
    const writer = new SchemaWriter(graph, assembly, { target, dereference, host: isWhole ? file : undefined });
    return [assembleSchema(roots, writer, assembly, target), writer];
  };
  // Which parts there are, and so which draft they need, is known only once they have been written.
  const { dialect } = locationOf(roots[0]).resource;
  const [first, writer] = attempt(dialect);
  const target = chooseTarget(dialect, writer.nodes);
  const isComplete = isWhole && !dereference && graph.files.length === 1 && !writer.droppedReference;
  if (isComplete) return withDialect(value, dialect, dialect);
  return withDialect(isSameDialect(target, dialect) ? first : attempt(target)[0], dialect, target);
}

function assembleSchema(roots: SchemaNode[], writer: SchemaWriter, assembly: Assembly, target: Dialect): Value {
  const written: Value[] = [];
  for (const root of roots) written.push(writer.write(root));
  const schema = written.length === 1 ? written[0] : new Map([['allOf', written]]);
  if (!isObject(schema)) return schema;
  const preferred = isAtLeast(target, '2019-09') ? ['$defs', 'definitions'] : ['definitions', '$defs'];
  const section = preferred.find((name) => schema.has(name)) ?? preferred[0];
  assembly.finish(schema, [section], (node) => writer.write(node));
  return schema;
}

/** States the draft, so that the bundle needs no `--draft`. */
function withDialect(schema: Value, from: Dialect, target: Dialect): Value {
  const isStated = isObject(schema) && schema.has('$schema') && isSameDialect(from, target);
  if (!isObject(schema) || isStated || target.lenient) return schema;
  const renamesId = target.draft !== '4' && !schema.has('$id') && (from.draft === '4' || from.lenient);
  const members = [...schema]
    .filter(([key]) => key !== '$schema')
    .map(([key, member]): [string, Value] => [key === 'id' && renamesId ? '$id' : key, member]);
  return new Map([['$schema', META_SCHEMA_URLS[target.draft]], ...members]);
}

function bundleDescription(graph: SchemaGraph, host: SchemaFile, dereference: boolean): Value {
  const assembly = new Assembly();
  const schemas = new SchemaWriter(graph, assembly, { target: host.dialect, dereference, host });
  const root = new DescriptionWriter(graph, schemas, host, dereference).write(
    graph.locationAt(host, []),
  ) as ObjectValue;
  const section = host.dialect.openapi === '2.0' ? ['definitions'] : ['components', 'schemas'];
  assembly.finish(root, section, (node) => schemas.write(node));
  return graph.files.length === 1 && !dereference && !schemas.droppedReference ? host.document.value : root;
}
