// This folder writes a file and all that it refers to as one value. Start at `bundle`. The writers copy schemas and the
// other parts of a description, and `Assembly` gives each target of a reference a home and fills in the pointers.

import { withMembers } from '../../value/annotations.ts';
import { equal } from '../../value/equal.ts';
import type { Path } from '../../value/pointer.ts';
import { childOf } from '../../value/pointer.ts';
import {
  isArray,
  isObject,
  isScalar,
  type LazyValue,
  type ObjectValue,
  type OpenValue,
  open,
  type Value,
} from '../../value/value.ts';
import { type Dialect, isAtLeast, isDescription, META_SCHEMA_URLS } from '../dialect.ts';
import type { SchemaGraph } from '../graph.ts';
import { InlinedLocation, locationOf, type SchemaLocation } from '../location.ts';
import { partAt } from '../neighbours.ts';
import type { SchemaFile, SchemaNode } from '../node.ts';
import { Assembly } from './assembly.ts';
import { DescriptionWriter } from './description-writer.ts';
import { SchemaWriter } from './schema-writer.ts';
import { chooseTarget, isSameDialect } from './target.ts';

export interface BundlerOptions {
  /** Inline every reference that is not part of a cycle. */
  readonly dereference?: boolean;
  /** Bundle only these parts of the file, as one schema. */
  readonly paths?: readonly Path[];
}

/** One value that means what `file` and everything it refers to mean. It may share parts with their documents. */
export function bundle(graph: SchemaGraph, file: SchemaFile, options: BundlerOptions = {}): Value {
  return assemble(graph, file, options).value;
}

/** Returns the bundle with the YAML tags and spellings of its sources. */
export function bundleAnnotated(graph: SchemaGraph, file: SchemaFile, options: BundlerOptions = {}): LazyValue {
  const { value, assembly } = assemble(graph, file, options);
  const hasAnnotations = graph.files.some(({ annotatedValue }) => annotatedValue);
  const root = graph.locationAt(file, options.paths?.length === 1 ? options.paths[0] : []);
  return hasAnnotations ? withAnnotations(value, root, assembly.sources) : value;
}

interface Assembled {
  readonly value: Value;
  readonly assembly: Assembly;
}

function assemble(graph: SchemaGraph, file: SchemaFile, options: BundlerOptions): Assembled {
  const { dereference = false, paths = [] } = options;
  const { value } = file.document;
  const isWhole = paths.every((path) => path.length === 0);
  if (isWhole && isDescription(value)) return bundleDescription(graph, file, dereference);

  const roots = (isWhole ? [[]] : paths).map((path) => graph.link(file, path));
  const attempt = (target: Dialect): Assembled & { writer: SchemaWriter } => {
    const assembly = new Assembly();
    const writer = new SchemaWriter(graph, assembly, { target, dereference, host: isWhole ? file : undefined });
    return { value: assembleSchema(roots, writer, assembly, target), assembly, writer };
  };
  // Which parts there are, and so which draft they need, is known only once they have been written.
  const { dialect } = locationOf(roots[0]).resource;
  const first = attempt(dialect);
  const { writer } = first;
  const target = chooseTarget(dialect, writer.nodes);
  const isComplete = isWhole && !dereference && graph.files.length === 1 && !writer.droppedReference;
  if (isComplete) return { ...first, value: withDialect(value, dialect, dialect) };
  const chosen = isSameDialect(target, dialect) ? first : attempt(target);
  return { ...chosen, value: withDialect(chosen.value, dialect, target) };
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

function bundleDescription(graph: SchemaGraph, host: SchemaFile, dereference: boolean): Assembled {
  const assembly = new Assembly();
  const schemas = new SchemaWriter(graph, assembly, { target: host.dialect, dereference, host });
  const writer = new DescriptionWriter(graph, assembly, schemas, host, dereference);
  const { location, role } = partAt(graph.locationAt(host, []));
  const root = writer.write(location, role, []) as ObjectValue;
  const section = host.dialect.openapi === '2.0' ? ['definitions'] : ['components', 'schemas'];
  assembly.finish(root, section, (node) => schemas.write(node));
  const isComplete =
    graph.files.length === 1 && !dereference && !schemas.droppedReference && !writer.hasInlined && !schemas.hasInlined;
  return { value: isComplete ? host.document.value : root, assembly };
}

/**
 * The graph holds bare values. This gives a bundle back the YAML tags and spellings of its sources, such as `!Ref` and
 * `yes`. `sources` tells where some of its containers come from; what lies in those is looked up by key.
 */
function withAnnotations(bundle: Value, root: SchemaLocation, sources: ReadonlyMap<Value, SchemaLocation>): LazyValue {
  const written = new Map<SchemaLocation, { value: LazyValue; opened: OpenValue } | undefined>();
  const writtenAt = (location: SchemaLocation): { value: LazyValue; opened: OpenValue } | undefined => {
    if (location instanceof InlinedLocation) return writtenAt(location.target);
    if (!written.has(location)) {
      const { parent, file, key } = location;
      const value = parent ? childOf(writtenAt(parent)?.opened ?? null, key) : file.annotatedValue?.();
      written.set(location, value === undefined ? undefined : { value, opened: open(value) });
    }
    return written.get(location);
  };
  const results = new Map<Value, LazyValue>();
  const restore = (value: Value, guess: SchemaLocation | undefined): LazyValue => {
    const location = sources.get(value) ?? guess;
    const source = location && writtenAt(location);
    if (isScalar(value)) return source && isScalar(source.opened) && equal(source.opened, value) ? source.value : value;
    const known = results.get(value);
    if (known) return known;
    const members = isArray(value)
      ? value.map((item, index) => restore(item, location?.child(String(index))))
      : new Map(Array.from(value, ([key, member]) => [key, restore(member, location?.child(key))]));
    const isSameKind = source && !isScalar(source.opened) && isArray(source.opened) === isArray(value);
    results.set(value, isSameKind ? withMembers(source.value, members) : members);
    return results.get(value) as LazyValue;
  };
  return restore(bundle, root);
}
