// This folder turns schemas into types that any language can express. `types.ts` defines them, `clauses.ts` takes schemas
// apart, and `builder.ts` makes one type for each set of clauses. Start at `buildModel` here.

import type { SchemaFile, SchemaNode } from '../../schema/node.ts';
import { knowsNullable } from '../../schema/nullable.ts';
import type { UnionTag } from '../../schema/tags.ts';
import { findUnionTag, taggedBranches } from '../../schema/tags.ts';
import { childrenOf, dereference, reachable, unionsOf } from '../../schema/walk.ts';
import { Interner } from '../../value/interner.ts';
import { isScalar, type Value } from '../../value/value.ts';
import { TypeBuilder } from './builder.ts';
import { Clauses } from './clauses.ts';
import { isScalarType, partsOf } from './inspect.ts';
import type { ModelOptions, Mutable, ObjectType, Property, Type, TypeModel, UnionType } from './types.ts';

export interface ModelSchemas {
  readonly files: readonly SchemaFile[];
  readonly roots: readonly SchemaNode[];
  /** Further schemas to make types of, whether or not a root leads to them. */
  readonly definitions?: readonly SchemaNode[];
  /** Schemas whose types are wanted in place, without a name. */
  readonly uses?: readonly SchemaNode[];
}

export function buildModel(
  { files, roots, definitions = [], uses = [] }: ModelSchemas,
  options: ModelOptions = {},
): TypeModel {
  const linked = reachable([...roots, ...definitions, ...uses]);
  const mapped = options.expandsTaggedChoices ? [] : onlyMapped(linked);
  const reached = mapped.length > 0 ? reachable([...roots, ...definitions, ...mapped, ...uses]) : linked;
  const referenced = new Set<SchemaNode>();
  for (const { ref } of reached) if (ref) referenced.add(ref);
  const families = familiesOf(options.expandsTaggedChoices ? reached : []);
  const members = [...families.values()].flatMap(({ oneOf = [] }) => oneOf);
  const clauses = new Clauses(options.honoursNullable ?? knowsNullable, new Set(members));
  const targets = reachable(members).flatMap(({ ref }) => ref ?? []);
  const orFamily = (node: SchemaNode): SchemaNode => families.get(node) ?? node;
  // A definition that says nothing and that nothing uses is a heading for other definitions.
  const wanted = new Set(
    [...roots, ...definitions.filter((node) => referenced.has(node) || clauses.matters(node)), ...mapped].map(orFamily),
  );
  const defined = new Set([...wanted, ...referenced, ...members, ...targets].map(orFamily));
  const builder = new TypeBuilder(clauses, defined, options, families);
  const rootSet = new Set(roots.map(orFamily));
  const entries = Array.from(wanted, (node) => ({ node, type: builder.typeOf([node]), isRoot: rootSet.has(node) }));
  const used = new Map(uses.map((node) => [node, builder.typeOf([node])]));
  builder.finish();
  const types = new Set([...entries.map(({ type }) => type), ...used.values()]);
  for (const type of types) {
    if (!type.refines && isScalarType(type)) continue;
    for (const part of partsOf(type)) types.add(part);
    if (type.kind === 'union')
      (type as Mutable<UnionType>).discriminator = findDiscriminator(type, options.expandsTaggedChoices);
  }
  return { files, entries, types: [...types], used, addressOf: (type) => builder.addressOf(type) };
}

/** The schemas that nothing but the mapping of a discriminator leads to. */
function onlyMapped(linked: readonly SchemaNode[]): SchemaNode[] {
  const targetsOf = ({ discriminator }: SchemaNode): SchemaNode[] =>
    discriminator
      ? [...discriminator.mapping.values(), discriminator.defaultMapping ?? []].flat().map(dereference)
      : [];
  const targets = linked.filter(({ discriminator }) => discriminator).flatMap(targetsOf);
  const reached = new Set(targets.length > 0 ? linked : []);
  const first = targets.filter((target) => !reached.has(target));
  const further = reachable(first, (node) => [...childrenOf(node), ...targetsOf(node)]).flatMap(targetsOf);
  return [...new Set([...first, ...further])].filter((target) => !reached.has(target));
}

/**
 * OpenAPI lets a parent such as `Pet` have a discriminator and no `oneOf`: its children extend it with `allOf`.
 * For each such parent, this gives a schema that spells the union of its children out.
 */
function familiesOf(nodes: Iterable<SchemaNode>): Map<SchemaNode, SchemaNode> {
  const families = new Map<SchemaNode, SchemaNode>();
  for (const parent of nodes) {
    const { discriminator, origin, title, description, deprecated } = parent;
    if (!discriminator || parent.baseOf || unionsOf(parent).length > 0) continue;
    const base: SchemaNode = { ...parent, discriminator: undefined, baseOf: parent };
    const memberFor = (target: SchemaNode): SchemaNode => (dereference(target) === parent ? base : dereference(target));
    const mapping = new Map(Array.from(taggedBranches(parent), ([tag, target]) => [tag, memberFor(target)]));
    const defaultMapping = discriminator.defaultMapping && memberFor(discriminator.defaultMapping);
    const oneOf = [...new Set([...mapping.values(), ...(defaultMapping ? [defaultMapping] : [])])];
    if (oneOf.length < 2) continue;
    const { propertyName } = discriminator;
    const tags = { propertyName, mapping, implicit: new Map(), defaultMapping };
    families.set(parent, { origin, title, description, deprecated, oneOf, discriminator: tags });
  }
  return families;
}

/** `isExpanded`: a variant may be a named schema merged with the properties beside the union. */
function findDiscriminator(union: UnionType, isExpanded = false): UnionTag | undefined {
  const groups = union.variants.map(objectsIn);
  if (groups.length < 2 || !groups.every((group) => group !== undefined)) return undefined;
  const stated = union.nodes.find((node) => node.discriminator)?.discriminator;
  const tags = groups[0][0].properties.filter(({ type }) => type.kind === 'enum').map(({ key }) => key);
  const variants = union.variants.map((variant, index) => ({
    definition: variant.definition ?? (isExpanded ? variant.nodes[0] : undefined),
    constantsAt: (key: string) => constantsAt(groups[index], key),
    requires: (key: string) => groups[index].every((object) => propertyAt(object, key)?.required),
  }));
  return findUnionTag(variants, tags, stated);
}

function objectsIn(type: Type): ObjectType[] | undefined {
  if (type.kind === 'object') return [type];
  const groups = type.kind === 'union' ? type.variants.map(objectsIn) : [undefined];
  return groups.every((group) => group !== undefined) ? [...new Set(groups.flat())] : undefined;
}

function propertyAt(object: ObjectType, key: string): Property | undefined {
  return object.properties.find((property) => property.key === key);
}

/** The scalars that the objects limit a key to. The list is empty unless every object does so. */
function constantsAt(objects: readonly ObjectType[], key: string): Value[] {
  const interner = new Interner();
  const values: Value[] = [];
  for (const object of objects) {
    const type = propertyAt(object, key)?.type;
    if (type?.kind !== 'enum' || !type.members.every(({ value }) => isScalar(value))) return [];
    for (const { value } of type.members) if (interner.size === interner.idOf(value)) values.push(value);
  }
  return values;
}
