import type { Pattern } from '../../../schema/node.ts';
import type { NumberValue, Value } from '../../../value/value.ts';
import type { Type } from '../../model/types.ts';

/**
 * What generated code must check of one value, in no language's terms. `{"type": "array", "items": {"$ref": "#/pet"}}`
 * is a `list` check whose `items` is the `named` check of Pet. Where a check is missing, any value passes.
 */
export type Check =
  | { readonly kind: 'any' | 'never' | 'null' | 'boolean' }
  /** An object of which nothing more is said. */
  | { readonly kind: 'anyObject' }
  | NumberCheck
  | StringCheck
  | ListCheck
  | ObjectCheck
  /** One of these values. `isType` tells the values of an enum type from those that a condition lists. */
  | { readonly kind: 'enum'; readonly values: readonly Value[]; readonly isType: boolean }
  /** The check of a type that has a declaration of its own. */
  | { readonly kind: 'named'; readonly name: string }
  /** The check of the declaration that this one extends. */
  | { readonly kind: 'inherited' }
  /** `orOtherType` lets a value of another JSON type pass, as a schema without `type` does. */
  | { readonly kind: 'nullable' | 'orOtherType' | 'not' | 'propertyNames'; readonly check: Check }
  | { readonly kind: 'anyOf' | 'oneOf' | 'allOf'; readonly checks: readonly Check[] }
  | { readonly kind: 'tagged'; readonly key: string; readonly variants: readonly Keyed[] }
  | { readonly kind: 'if'; readonly test: Check; readonly ifTrue?: Check; readonly ifFalse?: Check }
  | { readonly kind: 'ifPresent'; readonly key: string; readonly check: Check }
  | { readonly kind: 'contains'; readonly check: Check; readonly minContains?: number; readonly maxContains?: number }
  /** `check` decides which value is built, and the conditions must hold as well. */
  | { readonly kind: 'where'; readonly check: Check; readonly conditions: readonly Check[] };

export type Keyed = readonly [key: string, check: Check];

export interface NumberCheck {
  readonly kind: 'integer' | 'number';
  readonly minimum?: NumberValue;
  readonly exclusiveMinimum?: NumberValue;
  readonly maximum?: NumberValue;
  readonly exclusiveMaximum?: NumberValue;
  readonly multipleOf?: readonly NumberValue[];
}

export interface StringCheck {
  readonly kind: 'string';
  readonly minLength?: number;
  readonly maxLength?: number;
  /** In the syntax of the target language. */
  readonly patterns?: readonly string[];
}

export interface ListCheck {
  readonly kind: 'list';
  /** It stands for an array type, not for a condition on one. */
  readonly isType?: boolean;
  readonly prefixItems?: readonly Check[];
  readonly items?: Check;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly uniqueItems?: true;
}

export interface ObjectCheck {
  readonly kind: 'object';
  readonly properties?: readonly Keyed[];
  readonly required?: readonly string[];
  /** By pattern, in the syntax of the target language. */
  readonly patternProperties?: readonly Keyed[];
  readonly additionalProperties?: Check;
  readonly minProperties?: number;
  readonly maxProperties?: number;
  /** How to build the members that only some variants declare. A member that does not fit is kept as it is. */
  readonly variantProperties?: readonly Keyed[];
}

/** A pattern in the syntax of the target language, or undefined if that cannot match it. */
export type TranslatePattern = (pattern: Pattern) => string | undefined;

/** What planning checks needs to know of a language. */
export interface CheckTarget {
  readonly translate: TranslatePattern;
  /** Whether the type has a declaration. */
  isNamed(type: Type): boolean;
  /** The name by which the code at hand refers to the type's declaration, which from then on has to be written. */
  refer(type: Type): string | undefined;
}

export const ANY: Check = { kind: 'any' };
export const NEVER: Check = { kind: 'never' };

export function where(check: Check, conditions: readonly Check[]): Check {
  return conditions.length === 0 ? check : { kind: 'where', check, conditions };
}

export function orOtherType(check: Check): Check {
  return { kind: 'orOtherType', check };
}

export function nullable(check: Check): Check {
  return { kind: 'nullable', check };
}

export function anyOf(checks: readonly Check[]): Check {
  return checks.length === 1 ? checks[0] : { kind: 'anyOf', checks };
}

export function allOf(checks: readonly Check[]): Check {
  return checks.length > 1 ? { kind: 'allOf', checks } : (checks[0] ?? ANY);
}
