import { bundleAnnotated, bundle as bundleFile } from '../core/schema/bundle/bundle.ts';
import type { LazyValue } from '../core/value/value.ts';
import { BOOLEAN, checkOptions, type Rules } from './arguments.ts';
import type { SchemaDocument } from './kinds.ts';
import { SCHEMA_RULES, type Schema, type SchemaOptions, toSchema } from './schema.ts';
import { resultFor } from './schema-values.ts';

export interface BundleOptions extends SchemaOptions {
  /** Inlines every `$ref` that is not part of a cycle, and that no discriminator relies on. */
  readonly dereference?: boolean;
}

const BUNDLE_RULES: Rules<BundleOptions> = { ...SCHEMA_RULES, dereference: BOOLEAN };

/** Joins a schema or an OpenAPI description, and all that it refers to, into one document. */
export function bundle<Given>(schema: Given, options: BundleOptions = {}): SchemaDocument<[Given]> {
  checkOptions('bundle', options, BUNDLE_RULES);
  const loaded = toSchema(schema, options);
  return resultFor(loaded, bundleSchema(loaded, options));
}

/** @internal The bundle, which may share parts with the schema's documents, and on request has their YAML tags. */
export function bundleSchema(
  { graph, file, paths }: Schema,
  { dereference }: BundleOptions,
  withTags = false,
): LazyValue {
  return (withTags ? bundleAnnotated : bundleFile)(graph, file, { dereference, paths });
}
