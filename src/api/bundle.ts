import { bundleAnnotated, bundle as bundleFile } from '../core/schema/bundle/bundle.ts';
import type { LazyValue } from '../core/value/value.ts';
import type { ReportOptions } from './options.ts';
import { type Schema, toSchema } from './schema.ts';
import { giveCopy } from './schema-values.ts';

export interface BundleOptions extends ReportOptions {
  /** Inlines every `$ref` that is not part of a cycle, and that no discriminator relies on. */
  readonly dereference?: boolean;
}

/** Joins a schema or an OpenAPI description, and all that it refers to, into one document. */
export function bundle(schema: Schema | object | boolean, options: BundleOptions = {}): unknown {
  const loaded = toSchema(schema, options);
  return giveCopy(loaded, bundleSchema(loaded, options));
}

/** @internal The bundle, which may share parts with the schema's documents, and on request has their YAML tags. */
export function bundleSchema(
  { graph, file, paths }: Schema,
  { dereference }: BundleOptions,
  withTags = false,
): LazyValue {
  return (withTags ? bundleAnnotated : bundleFile)(graph, file, { dereference, paths });
}
