import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { type Document, placeOf } from '../../core/formats/document.ts';
import { withDraft } from '../../core/infer/inference.ts';
import type { InferOptions } from '../../core/infer/options.ts';
import type { SampleSink } from '../../core/infer/sink.ts';
import { Widening } from '../../core/infer/widen/widening.ts';
import { SchemaGraph } from '../../core/schema/graph.ts';
import type { SchemaFile } from '../../core/schema/node.ts';
import { isOpenApiFile } from '../../core/schema/openapi.ts';
import {
  describePointer,
  findPath,
  formatPointer,
  type Path,
  parsePointer,
  valueAt,
} from '../../core/value/pointer.ts';
import { isObject, type Value } from '../../core/value/value.ts';
import { warn } from '../../node/messages.ts';
import { graphOptions, linkRoot, openSchema, type SchemaFlagValues } from './schema-flags.ts';

/** Reads a schema file, lets `feed` give it samples, and returns the whole file widened. */
export async function widenFile(
  location: string,
  flags: SchemaFlagValues,
  options: InferOptions,
  feed: (sink: SampleSink) => Promise<void>,
): Promise<{ value: Value; original: Document }> {
  const linking = await graphOptions(flags);
  const graph = new SchemaGraph(linking);
  const file = await openSchema(graph, location, flags);
  const paths = flags['ptr-in-schema']?.length ? flags['ptr-in-schema'].map(parsePointer) : [[]];
  if (isOpenApiFile(file) && flags['ptr-in-schema']?.length) for (const path of paths) checkIsSchema(file, path);
  await linkRoot(graph, file, flags);
  const widening = await Widening.open(graph, file, { ...options, paths, graph: linking, warn });
  await feed(widening);
  const value = await widening.finish();
  const named = flags.draft && isObject(value) && !isOpenApiFile(file) ? withDraft(value, flags.draft) : value;
  return { value: named, original: file.document };
}

/** A response or a path item would pass for a schema that accepts anything, and be given properties. */
function checkIsSchema({ document }: SchemaFile, path: Path): void {
  const isNamed = path[0] === 'definitions' ? path.length > 1 : path[1] === 'schemas' && path.length > 2;
  const isMarked = path.some((segment) => segment === 'schema' || segment.startsWith('x-'));
  const found = valueAt(document.value, path);
  if (isNamed || isMarked || found === undefined) return;
  const holder = findPath(found, (value) => isObject(value) && value.has('schema'));
  throw new JsonKnifeError(`${describePointer(path)} is a part of the API description, not a schema`, {
    place: placeOf(document, path),
    hint: holder && `did you mean '#${formatPointer([...path, ...holder, 'schema'])}'?`,
  });
}
