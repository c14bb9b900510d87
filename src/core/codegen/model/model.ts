import type { SchemaFile, SchemaNode } from '../../schema/node.ts';
import { reachable } from '../../schema/walk.ts';
import { TypeBuilder } from './builder.ts';
import { findDiscriminator } from './discriminator.ts';
import { Facets } from './facets.ts';
import { partsOf } from './inspect.ts';
import type { ModelOptions, Open, TypeModel, UnionType } from './types.ts';

export interface ModelSchemas {
  readonly files: readonly SchemaFile[];
  readonly roots: readonly SchemaNode[];
  /** Further schemas to make types of, whether or not a root leads to them. */
  readonly definitions?: readonly SchemaNode[];
}

export function buildModel({ files, roots, definitions = [] }: ModelSchemas, options: ModelOptions = {}): TypeModel {
  const facets = new Facets(options.honoursNullable ?? ((node) => node.origin.file.dialect.lenient === true));
  const referenced = new Set(reachable([...roots, ...definitions]).flatMap(({ ref }) => ref ?? []));
  // A definition that says nothing and that nothing uses is a heading for other definitions.
  const wanted = new Set([...roots, ...definitions.filter((node) => referenced.has(node) || facets.matters(node))]);
  const builder = new TypeBuilder(facets, new Set([...wanted, ...referenced]), options);
  const rootSet = new Set(roots);
  const entries = Array.from(wanted, (node) => ({ node, type: builder.typeOf([node]), isRoot: rootSet.has(node) }));
  builder.finish();
  const types = new Set(entries.map(({ type }) => type));
  for (const type of types) {
    for (const part of partsOf(type)) types.add(part);
    if (type.kind === 'union') (type as Open<UnionType>).discriminator = findDiscriminator(type);
  }
  return { files, entries, types: [...types], addressOf: (type) => builder.addressOf(type) };
}
