import type { SchemaNode, SchemaType } from '../../schema/node.ts';
import type { NumberValue, Scalar, Value } from '../../value/value.ts';
import type { Detection } from '../options.ts';

export type Union = 'anyOf' | 'oneOf';
export const UNIONS: readonly Union[] = ['anyOf', 'oneOf'];

export type Limit =
  `${'min' | 'max'}${'imum' | 'Length' | 'Items' | 'Properties' | 'Contains'}` | `exclusive${'Minimum' | 'Maximum'}`;

/** The value that tells a new branch from the others: that of a property, or without `key` the whole value. */
export interface Tag {
  readonly key?: string;
  readonly value: Scalar;
}

/** A change to one keyword, which is the same however many samples ask for it. */
export type Relaxation = { readonly node: SchemaNode } & (
  | { readonly kind: 'drop'; readonly keyword: string }
  | { readonly kind: 'limit'; readonly keyword: Limit; readonly to: NumberValue }
  | { readonly kind: 'type'; readonly type: SchemaType }
  | { readonly kind: 'format'; readonly format: string }
  /** One more value for `enum` or `const`. */
  | { readonly kind: 'allow'; readonly value: Value }
  /** One name less under `required`, or under the dependencies of `trigger`. */
  | { readonly kind: 'optional'; readonly name: string; readonly trigger?: string }
  /** One item less in the list under `not`. */
  | { readonly kind: 'permit'; readonly keyword: 'enum' | 'anyOf'; readonly index: number }
  | { readonly kind: 'example'; readonly value: Scalar }
);

/** A new part of the schema, inferred from all the values that ask for it. `kind` is a type that the node lacks. */
export type Addition = {
  readonly node: SchemaNode;
  readonly value: Value;
} & (
  | { readonly kind: 'kind' }
  /** The node stays as it is, and becomes one of two alternatives. */
  | { readonly kind: 'alternative' }
  | { readonly kind: 'branch'; readonly union: Union; readonly tag?: Tag }
  | { readonly kind: 'property'; readonly key: string }
  | { readonly kind: 'item' }
);

/** A sample matches several branches of a `oneOf`, or is not plainly of just one. */
export interface Ambiguity {
  readonly kind: 'overlap' | 'ambiguous';
  readonly node: SchemaNode;
}

/** A change that a schema needs in order to accept or describe a sample. */
export type SchemaChange = Relaxation | Addition | Ambiguity;

const ADDITIONS: readonly SchemaChange['kind'][] = ['kind', 'alternative', 'branch', 'property', 'item'];

export function isAddition(change: SchemaChange): change is Addition {
  return ADDITIONS.includes(change.kind);
}

export function isAmbiguity(change: SchemaChange): change is Ambiguity {
  return change.kind === 'overlap' || change.kind === 'ambiguous';
}

/**
 * What the changes for a sample depend on: its `signature` alone; its signature and the `failed values` of any scalars
 * that fail a check of the schema; or all of its `content`.
 */
export type Dependence = 'signature' | 'failed values' | 'content';

export function dependenceOf(changes: readonly SchemaChange[], isValid: boolean, detection: Detection): Dependence {
  const readsStrings = detection.formats || detection.enums !== undefined;
  if (changes.some((change) => change.kind === 'permit' || (readsStrings && isAddition(change)))) return 'content';
  return isValid && !changes.some(({ kind }) => kind === 'format' || kind === 'drop') ? 'signature' : 'failed values';
}

/** Roughly how much of the author's intent each change gives up. */
const COSTS: Readonly<Record<SchemaChange['kind'], number>> = {
  example: 0,
  ambiguous: 0,
  item: 1,
  limit: 1,
  format: 1,
  allow: 2,
  permit: 2,
  property: 2,
  type: 2,
  kind: 3,
  branch: 3,
  drop: 3,
  overlap: 3,
  optional: 4,
  alternative: 4,
};

export function costOf(changes: readonly SchemaChange[]): number {
  return changes.reduce((sum, { kind }) => sum + COSTS[kind], 0);
}
