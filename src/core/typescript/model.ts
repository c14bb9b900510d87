import type ts from 'typescript-compiler';
import type { JsType } from '../openapi/contract.ts';
import { type TypeName, typeName, type Value } from '../value/value.ts';
import type { DocComment } from './comments.ts';

/** A schema before it has a draft, and before its definitions have names. The empty one accepts anything. */
export interface SchemaModel {
  readonly ref?: Definition;
  /** An empty list accepts nothing. */
  readonly types?: readonly TypeName[];
  /** Whether the numbers among `types` must be whole. */
  readonly isInteger?: true;
  /** What a function that takes this value gets in place of the JSON value. */
  readonly jsType?: JsType;
  readonly values?: readonly Value[];
  readonly anyOf?: readonly SchemaModel[];
  readonly allOf?: readonly SchemaModel[];
  readonly format?: string;
  readonly pattern?: string;
  /** The schema of the JSON text that a string holds. */
  readonly content?: SchemaModel;
  readonly properties?: ReadonlyMap<string, SchemaModel>;
  readonly required?: readonly string[];
  readonly patternProperties?: ReadonlyMap<string, SchemaModel>;
  readonly additionalProperties?: SchemaModel;
  readonly propertyNames?: SchemaModel;
  /** The members of the type that the schema leaves out, and that no client may set. */
  readonly hidden?: readonly string[];
  /** The defaults of the members that no client may set. */
  readonly filled?: Value;
  /** Whether this describes the problems that the server writes. */
  readonly isProblem?: true;
  readonly prefixItems?: readonly SchemaModel[];
  readonly items?: SchemaModel;
  readonly minItems?: number;
  readonly maxItems?: number;
  /** A later comment overrides an earlier one. */
  readonly comments?: readonly DocComment[];
}

/** A type that can be referred to. */
export interface Definition {
  /** The names that it may get, in order of preference. */
  readonly names: readonly string[];
  /** A type with no name of its own is written in place, unless it is used more than once. */
  isAnonymous: boolean;
  readonly isGeneric: boolean;
  /** The declaration that a message about it points to. */
  readonly node: ts.Node;
  schema: SchemaModel;
}

export const ANYTHING: SchemaModel = {};
/** Stands for the members that an open object type does not declare, as distinct from those of an index signature. */
export const OTHER_MEMBERS: SchemaModel = {};
export const NOTHING: SchemaModel = { types: [] };
const ALL_TYPES: readonly TypeName[] = ['string', 'number', 'boolean', 'object', 'array', 'null'];
export const NOT_NULL: SchemaModel = { types: ALL_TYPES.filter((type) => type !== 'null') };

export function literalsOf(values: readonly Value[]): SchemaModel {
  return { types: [...new Set(values.map(typeName))], values };
}

export function withComment(schema: SchemaModel, comment: DocComment): SchemaModel {
  if (comment.description === '' && comment.tags.length === 0) return schema;
  return { ...schema, comments: [...(schema.comments ?? []), comment] };
}

export function childrenOf(schema: SchemaModel): SchemaModel[] {
  const { anyOf = [], allOf = [], prefixItems = [], properties, patternProperties } = schema;
  const singles = [schema.additionalProperties, schema.propertyNames, schema.items, schema.content].filter(
    (child) => child !== undefined,
  );
  const members = [...(properties?.values() ?? []), ...(patternProperties?.values() ?? [])];
  return [...anyOf, ...allOf, ...prefixItems, ...members, ...singles];
}

/** Returns the schemas and all those within them or behind their references, each once. */
export function reachableSchemas(roots: readonly SchemaModel[]): SchemaModel[] {
  const found = new Set(roots);
  for (const schema of found)
    for (const child of schema.ref ? [schema.ref.schema] : childrenOf(schema)) found.add(child);
  return [...found];
}

/** The schema at the end of a chain of references. */
export function targetOf(schema: SchemaModel): SchemaModel {
  return schema.ref ? targetOf(schema.ref.schema) : schema;
}

/** Returns the JSON types of the values that a schema accepts. */
export function typesOf(schema: SchemaModel): readonly TypeName[] {
  const { types, anyOf, allOf } = targetOf(schema);
  if (anyOf) return [...new Set(anyOf.flatMap(typesOf))];
  return types ?? (allOf ? typesOf(allOf[0]) : ALL_TYPES);
}

/** Compares two schemas. Equal object schemas may count as different, since their definitions tell them apart. */
export function isSameSchema(a: SchemaModel, b: SchemaModel): boolean {
  const isSamePart = (one: unknown, other: unknown): boolean => {
    if (!Array.isArray(one) || !Array.isArray(other)) return one === other;
    return one.length === other.length && one.every((item, index) => item === other[index]);
  };
  return (Object.keys({ ...a, ...b }) as (keyof SchemaModel)[]).every((key) =>
    key === 'items' && a.items && b.items ? isSameSchema(a.items, b.items) : isSamePart(a[key], b[key]),
  );
}

export function withoutRepeats(schemas: readonly SchemaModel[]): SchemaModel[] {
  // Only those with the same target and pattern are compared, as a union may have thousands of members.
  const groups = new Map<Definition | string | undefined, SchemaModel[]>();
  return schemas.filter((schema) => {
    const key = schema.ref ?? schema.pattern;
    const group = groups.get(key) ?? [];
    if (group.some((other) => isSameSchema(schema, other))) return false;
    groups.set(key, [...group, schema]);
    return true;
  });
}
