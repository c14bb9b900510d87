import type { SchemaNode } from '../schema/node.ts';
import { reachable } from '../schema/walk.ts';
import { type TypeName, typeName } from '../value/value.ts';

/** What the decoding of text needs to know of a schema. It guides the reading; the validator has the last word. */
export interface ValueKinds {
  /** Undefined if the schema says nothing of them. */
  readonly types: ReadonlySet<TypeName> | undefined;
  /** The properties that any of its parts or branches declares. */
  readonly properties: ReadonlyMap<string, SchemaNode>;
  /** The schema of other properties, if it describes them. */
  readonly otherProperties?: SchemaNode;
  readonly prefixItems: readonly SchemaNode[];
  readonly items?: SchemaNode;
  /** Whether it stands for bytes, not for text. */
  readonly isBinary: boolean;
}

const ANYTHING: ValueKinds = { types: undefined, properties: new Map(), prefixItems: [], isBinary: false };
const known = new WeakMap<SchemaNode, ValueKinds>();

export function kindsOf(schema: SchemaNode | undefined): ValueKinds {
  if (!schema) return ANYTHING;
  let kinds = known.get(schema);
  if (!kinds) {
    kinds = findKinds(schema);
    known.set(schema, kinds);
  }
  return kinds;
}

export function mayBe(schema: SchemaNode | undefined, type: TypeName): boolean {
  return kindsOf(schema).types?.has(type) ?? false;
}

export function propertySchema(schema: SchemaNode | undefined, name: string): SchemaNode | undefined {
  const { properties, otherProperties } = kindsOf(schema);
  return properties.get(name) ?? otherProperties;
}

export function itemSchemaAt(schema: SchemaNode | undefined, index: number): SchemaNode | undefined {
  const { prefixItems, items } = kindsOf(schema);
  return prefixItems[index] ?? items;
}

function partsOf({ ref, allOf = [], anyOf = [], oneOf = [], ifTrue, ifFalse }: SchemaNode): SchemaNode[] {
  return [ref, ...allOf, ...anyOf, ...oneOf, ifTrue, ifFalse].filter((part) => part !== undefined);
}

function anyOfThem(schemas: readonly (SchemaNode | undefined)[]): SchemaNode | undefined {
  const stated = schemas.filter((schema) => schema !== undefined).filter(({ never }) => !never);
  const telling = stated.length > 1 ? stated.filter((schema) => statedTypes(schema) ?? schema.properties) : stated;
  return telling.length > 1 ? { origin: telling[0].origin, anyOf: telling } : (telling[0] ?? stated[0]);
}

function findKinds(schema: SchemaNode): ValueKinds {
  const parts = reachable([schema], partsOf);
  const properties = new Map<string, SchemaNode>();
  for (const [name, first] of parts.flatMap((part) => [...(part.properties ?? [])])) {
    if (!properties.has(name))
      properties.set(name, anyOfThem(parts.map((part) => part.properties?.get(name))) ?? first);
  }
  const others = parts.flatMap(({ additionalProperties, patternProperties = [] }) => [
    additionalProperties,
    ...patternProperties.map((entry) => entry.schema),
  ]);
  const [otherProperties, items] = [anyOfThem(others), anyOfThem(parts.map((part) => part.items))];
  const prefixItems = parts.find((part) => part.prefixItems)?.prefixItems ?? [];
  const isObject = properties.size > 0 || otherProperties !== undefined;
  const implied = isObject ? 'object' : items || prefixItems.length > 0 ? 'array' : undefined;
  const types = statedTypes(schema) ?? (implied && new Set<TypeName>([implied]));
  const isBinary = parts.some(({ format }) => format === 'binary');
  return { types, properties, otherProperties, prefixItems, items, isBinary };
}

function statedTypes(node: SchemaNode): ReadonlySet<TypeName> | undefined {
  const eitherOf = (branches: readonly SchemaNode[] | undefined): TypeName[] | undefined => {
    const each = branches?.map((branch) => kindsOf(branch).types);
    return each?.some(Boolean) ? each.flatMap((types) => [...(types ?? ['string' as const])]) : undefined;
  };
  const values = node.const === undefined ? node.enum : [node.const];
  const limits = [
    node.types?.map((type) => (type === 'integer' ? 'number' : type)) ?? values?.map(typeName),
    ...[node.ref, ...(node.allOf ?? [])].map((part) => part && kindsOf(part).types),
    eitherOf(node.anyOf),
    eitherOf(node.oneOf),
  ].flatMap((types) => (types ? [[...types]] : []));
  if (limits.length === 0) return undefined;
  return new Set(limits[0].filter((type) => limits.every((other) => other.includes(type))));
}
