import type { Pattern } from '../../schema/node.ts';
import { isFiniteNumber, toDouble } from '../../value/number.ts';
import type { NumberValue } from '../../value/value.ts';
import type { Constraints } from '../model/types.ts';
import { call, type Expression, keyed, list, literal, type NamedArguments, stringLiteral } from './syntax.ts';

/** A call of one of JsonRule's factories. */
export function rule(name: string, positional?: readonly Expression[], named?: NamedArguments): Expression {
  return call(`JsonRule::${name}`, positional, named);
}

export const ANY = rule('any');
export const NEVER = rule('never');

/** The name of a class serves as a rule, until a method is called on it. */
export function asObject(expression: Expression): Expression {
  return typeof expression === 'string' ? rule('of', [expression]) : expression;
}

export function where(base: Expression, conditions: readonly Expression[]): Expression {
  return conditions.length === 0 ? base : [asObject(base), call('->where', conditions)];
}

export function orOtherType(base: Expression): Expression {
  return [asObject(base), '->orOtherType()'];
}

export function anyOf(variants: readonly Expression[]): Expression {
  return variants.length === 1 ? variants[0] : rule('anyOf', variants);
}

export function allOf(parts: readonly Expression[]): Expression {
  return parts.length > 1 ? rule('allOf', parts) : (parts[0] ?? ANY);
}

function oneOrList(items: readonly Expression[]): Expression | undefined {
  return items.length > 1 ? list(items) : items[0];
}

function bound(value: NumberValue | undefined): Expression | undefined {
  return value !== undefined && isFiniteNumber(value) ? literal(value) : undefined;
}

/** No string or array is as long as the largest counts that schemas give, which PHP's `int` may not hold. */
export function countOf(value: number | undefined): Expression | undefined {
  return value === undefined ? undefined : String(Math.min(value, Number.MAX_SAFE_INTEGER));
}

/** The arguments for the members that no other rule covers. */
function rest(expression: Expression): Expression | undefined {
  return expression === ANY ? undefined : expression === NEVER ? 'false' : expression;
}

export function numberArguments(limits: Constraints): NamedArguments {
  // A divisor too small for a float would be zero in PHP.
  const divisors = (limits.multipleOf ?? []).filter((divisor) => toDouble(divisor) > 0);
  return {
    minimum: bound(limits.minimum),
    exclusiveMinimum: bound(limits.exclusiveMinimum),
    maximum: bound(limits.maximum),
    exclusiveMaximum: bound(limits.exclusiveMaximum),
    multipleOf: oneOrList(divisors.flatMap((divisor) => bound(divisor) ?? [])),
  };
}

export type Translate = (pattern: Pattern) => string | undefined;

export function stringArguments(
  { minLength, maxLength, patterns = [] }: Constraints,
  translate: Translate,
): NamedArguments {
  return {
    minLength: countOf(minLength || undefined),
    maxLength: countOf(maxLength),
    pattern: oneOrList(patterns.flatMap((pattern) => translate(pattern) ?? []).map(stringLiteral)),
  };
}

export function listArguments(limits: Constraints, prefix: readonly Expression[], items: Expression): NamedArguments {
  return {
    prefixItems: prefix.length > 0 ? list(prefix) : undefined,
    items: rest(items),
    minItems: countOf(limits.minItems || undefined),
    maxItems: countOf(limits.maxItems),
    uniqueItems: limits.uniqueItems && 'true',
  };
}

export interface Members {
  readonly properties: readonly (readonly [string, Expression])[];
  readonly required: readonly string[];
  readonly patterns: readonly (readonly [Pattern, Expression])[];
  readonly extra: Expression;
}

export function objectArguments(limits: Constraints, members: Members, translate: Translate): NamedArguments {
  const patterns = members.patterns.flatMap(([pattern, each]) => {
    const text = translate(pattern);
    return text === undefined ? [] : [[text, each] as const];
  });
  return {
    properties: members.properties.length > 0 ? keyed(members.properties) : undefined,
    required: members.required.length > 0 ? literal([...members.required]) : undefined,
    patternProperties: patterns.length > 0 ? keyed(patterns) : undefined,
    // Without all the patterns there is no telling which members are additional.
    additionalProperties: patterns.length < members.patterns.length ? undefined : rest(members.extra),
    minProperties: countOf(limits.minProperties || undefined),
    maxProperties: countOf(limits.maxProperties),
  };
}
