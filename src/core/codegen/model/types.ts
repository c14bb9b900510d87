import type { Annotations, Pattern, SchemaFile, SchemaNode } from '../../schema/node.ts';
import type { UnionTag } from '../../schema/tags.ts';
import type { NumberValue, Value } from '../../value/value.ts';

/**
 * What a schema says about the shape of its values, in terms that any language can express.
 *
 * - Types form a graph, so compare them by identity. There is no reference type: a `$ref` is the type of its target.
 *   Every cycle passes through a member of an object or array.
 * - There is no intersection either: `allOf` and the siblings of `$ref` are merged into one type.
 * - A type may be wider than its schema (`not`, a lone `if`, `contains` and dependencies are left out). It is
 *   narrower in one way only: a schema without `type` has the type that its keywords imply, such as `properties`.
 */
export type Type =
  UnknownType | NeverType | NullType | ScalarType | EnumType | ArrayType | ObjectType | UnionType | NullableType;

export interface TypeBase {
  /** The schemas that were merged into it, outermost first. Empty for a plain part such as the string of a type list. */
  readonly nodes: readonly SchemaNode[];
  /** Title, description, default, examples and `x-` keywords. */
  readonly notes: Annotations;
  readonly constraints: Constraints;
  /** The schema by which the author made the type a thing of its own: a root, a definition or the target of a `$ref`. */
  readonly definition?: SchemaNode;
  /** A defined type of the same shape, to which this one adds nothing but `constraints`. */
  readonly refines?: Type;
}

/** The strictest of each, among those that apply to the type's kind of value. */
export interface Constraints {
  readonly minimum?: NumberValue;
  readonly maximum?: NumberValue;
  readonly exclusiveMinimum?: NumberValue;
  readonly exclusiveMaximum?: NumberValue;
  readonly multipleOf?: readonly NumberValue[];
  /** In code points. */
  readonly minLength?: number;
  readonly maxLength?: number;
  /** All must match. */
  readonly patterns?: readonly Pattern[];
  /** On strings and numbers. */
  readonly format?: string;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly uniqueItems?: true;
  readonly minProperties?: number;
  readonly maxProperties?: number;
}

/** Any value, null included. */
export interface UnknownType extends TypeBase {
  readonly kind: 'unknown';
}

/** No value: a forbidden property, or the end of a closed object or tuple. */
export interface NeverType extends TypeBase {
  readonly kind: 'never';
}

export interface NullType extends TypeBase {
  readonly kind: 'null';
}

export type ScalarKind = 'boolean' | 'integer' | 'number' | 'string';

export interface ScalarType extends TypeBase {
  readonly kind: ScalarKind;
}

/** `enum`, `const` (one member), or a union of nothing but those. Null is never a member: see `NullableType`. */
export interface EnumType extends TypeBase {
  readonly kind: 'enum';
  /** What all the values are. `mixed` also covers arrays and objects. */
  readonly base: ScalarKind | 'mixed';
  /** Distinct, and at least one. */
  readonly members: readonly EnumMember[];
}

export interface EnumMember {
  readonly value: Value;
  /** From the branch of a union that holds just this value. */
  readonly title?: string;
  readonly description?: string;
}

/** A list, or with `prefix` a tuple. Only `constraints.minItems` makes the items of a tuple mandatory. */
export interface ArrayType extends TypeBase {
  readonly kind: 'array';
  readonly prefix: readonly Type[];
  /** Every item after the prefix; `never` when there can be none. */
  readonly items: Type;
}

/** A record of known properties, a map (see `isMap`), or both at once. */
export interface ObjectType extends TypeBase {
  readonly kind: 'object';
  /** All of them, the inherited ones too and first. */
  readonly properties: readonly Property[];
  /** For keys that are not among `properties`. */
  readonly patterns: readonly PatternMember[];
  /** For all other keys. Undefined when the schema is silent, which allows anything; `never` when it is closed. */
  readonly extra?: Type;
  /**
   * `oneOf`, `anyOf` or `then`/`else` beside the properties. The same object also fits a variant of each of these.
   * A variant has only what its own branch says, which may be no more than a required key.
   */
  readonly choices: readonly UnionType[];
  /** The defined objects that were merged into it. A language without inheritance can ignore them. */
  readonly bases: readonly ObjectType[];
  /** What else the object fits at times. Only under the `cases` option. */
  readonly cases?: readonly ConditionalCase[];
}

/** A lone `then` or `else`, a dependent schema, or a branch of a union in which another branch allows anything. */
export interface ConditionalCase {
  readonly when: Condition;
  readonly type: Type;
}

export interface Condition {
  /** All must hold. Empty when the condition is too intricate to put this way. */
  readonly tests: readonly KeyTest[];
  readonly negated: boolean;
}

/** The key has one of the values or, without values, is present. */
export interface KeyTest {
  readonly key: string;
  readonly values?: readonly Value[];
}

export interface Property {
  readonly key: string;
  readonly type: Type;
  readonly required: boolean;
  /** False when the key is only listed under `required`. */
  readonly declared: boolean;
  /** What is said at the property. What its defined type says is in `type.notes`; `notesOf` gives both. */
  readonly notes: Annotations;
  /** The schemas that apply to the member, before any `$ref` is followed. */
  readonly nodes: readonly SchemaNode[];
}

export interface PatternMember {
  readonly pattern: Pattern;
  readonly type: Type;
}

/** `oneOf`, `anyOf`, `then`/`else`, or a list under `type`. */
export interface UnionType extends TypeBase {
  readonly kind: 'union';
  /**
   * Two or more, except among the `choices` of an object. None is `unknown`, `never`, `null` or `nullable`, and only
   * a defined one is a union itself. They may overlap, even for `oneOf`, as types are wider than their schemas.
   */
  readonly variants: readonly Type[];
  /** A property whose value tells the variants apart. They are then all objects, or unions of objects. */
  readonly discriminator?: UnionTag;
}

/** Null or `type`, which is never `unknown`, `never`, `null` or `nullable`. */
export interface NullableType extends TypeBase {
  readonly kind: 'nullable';
  readonly type: Type;
}

/** A schema that was asked for, or a definition beside it. Two entries have one type if one is just a `$ref`. */
export interface Entry {
  readonly node: SchemaNode;
  readonly type: Type;
  readonly isRoot: boolean;
}

export interface TypeModel {
  /** The files that were asked for, as opposed to those that a `$ref` led to. */
  readonly files: readonly SchemaFile[];
  /** Roots first. */
  readonly entries: readonly Entry[];
  /** Every type that the entries lead to, each once. */
  readonly types: readonly Type[];
  /** The type of each schema that was wanted in place. */
  readonly used: ReadonlyMap<SchemaNode, Type>;
  /** Equal for the types that two models make of the same schemas. */
  addressOf(type: Type): string;
}

export interface ModelOptions {
  /** Whether `nullable` and `x-nullable` count on this node. By default they do where the validator honours them. */
  readonly honoursNullable?: (node: SchemaNode) => boolean;
  /** Give objects their `cases`. */
  readonly cases?: boolean;
  /**
   * Make a union of an object that has a tagged choice beside its properties. Each variant gets them all.
   * A parent with a discriminator is likewise the union of its children.
   */
  readonly expandsTaggedChoices?: boolean;
}

/** The options of the languages that render bindings. */
export const BINDING_MODEL: ModelOptions = { cases: true, expandsTaggedChoices: true };

/** A type while it is being built. */
export type Mutable<T> = { -readonly [Field in keyof T]: T[Field] };
