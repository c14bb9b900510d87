import type ts from 'typescript-compiler';
import { type TypeName, typeName, type Value } from '../value/value.ts';
import type { DocComment } from './comments.ts';

/** A schema before it has a draft, and before its definitions have names. The empty one accepts anything. */
export interface SchemaModel {
  readonly ref?: Definition;
  /** An empty list accepts nothing. */
  readonly types?: readonly TypeName[];
  readonly values?: readonly Value[];
  readonly anyOf?: readonly SchemaModel[];
  readonly allOf?: readonly SchemaModel[];
  readonly format?: string;
  readonly pattern?: string;
  readonly properties?: ReadonlyMap<string, SchemaModel>;
  readonly required?: readonly string[];
  readonly patternProperties?: ReadonlyMap<string, SchemaModel>;
  readonly additionalProperties?: SchemaModel;
  readonly prefixItems?: readonly SchemaModel[];
  readonly items?: SchemaModel;
  readonly minItems?: number;
  readonly maxItems?: number;
  /** Later ones override earlier ones. */
  readonly comments?: readonly DocComment[];
}

/** A type that can be referred to. */
export interface Definition {
  /** In order of preference. */
  readonly names: readonly string[];
  /** A type with no name of its own is written in place, unless it is used more than once. */
  isAnonymous: boolean;
  readonly isGeneric: boolean;
  /** The declaration that a message about it points to. */
  readonly node: ts.Node;
  schema: SchemaModel;
}

export const ANYTHING: SchemaModel = {};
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
  const singles = [schema.additionalProperties, schema.items].filter((child) => child !== undefined);
  const members = [...(properties?.values() ?? []), ...(patternProperties?.values() ?? [])];
  return [...anyOf, ...allOf, ...prefixItems, ...members, ...singles];
}

/** The schema at the end of a chain of references. */
export function targetOf(schema: SchemaModel): SchemaModel {
  return schema.ref ? targetOf(schema.ref.schema) : schema;
}

/** The JSON types of the values that it accepts. */
export function typesOf(schema: SchemaModel): readonly TypeName[] {
  const { types, anyOf, allOf } = targetOf(schema);
  if (anyOf) return [...new Set(anyOf.flatMap(typesOf))];
  return types ?? (allOf ? typesOf(allOf[0]) : ALL_TYPES);
}

/** It may say no to equal objects, as those are told apart by their definitions. */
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
