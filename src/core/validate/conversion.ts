// Reads a text as the type that a schema wants, for the cells of a table, parameters, forms and coercion.

import { JsonKnifeError } from '../diagnostics/error.ts';
import { SILENT } from '../diagnostics/reporter.ts';
import { parseJsonValue } from '../formats/json/parse.ts';
import type { SchemaNode } from '../schema/node.ts';
import { wantedTypes } from '../schema/types.ts';
import { conjuncts, memoised, unionsOf } from '../schema/walk.ts';
import { isJsonNumber, numberFromText } from '../value/number.ts';
import { isObject, type Scalar, typeName, type Value } from '../value/value.ts';
import type { Validator } from './validator.ts';

/** The number, boolean or null that a text spells as JSON would. `007` spells none. */
export function spelledScalar(text: string): Scalar | undefined {
  if (text === 'true' || text === 'false') return text === 'true';
  if (text === 'null') return null;
  return isJsonNumber(text) ? numberFromText(text) : undefined;
}

/** The scalar that a text spells, or the array or object that it holds as JSON, if the schema wants that type. */
export function spelledValue(schema: SchemaNode, text: string, strict: boolean): Value | undefined {
  const container = text[0] === '{' ? 'object' : text[0] === '[' ? 'array' : undefined;
  if (!container) return spelledScalar(text);
  try {
    return wantedTypes(schema)?.has(container) ? parseJsonValue(text, 'text', { ...SILENT, strict }) : undefined;
  } catch (error) {
    if (error instanceof JsonKnifeError) return undefined;
    throw error;
  }
}

/** The first reading that the schema accepts, or else the first, so that the validator can say what is wrong. */
export function firstAccepted(validator: Validator, schema: SchemaNode, readings: readonly Value[]): Value {
  if (readings.length === 1) return readings[0];
  const accepted = readings.findIndex((reading) => validator.accepts(schema, reading));
  return readings[Math.max(accepted, 0)];
}

/** Chooses among the readings of `given`, itself included, that have a wanted type. If none has, it stays as it is. */
export function readAsWanted(
  validator: Validator,
  schema: SchemaNode,
  given: Scalar,
  readings: readonly (Value | undefined)[],
): Value {
  const wanted = wantedTypes(schema);
  const fitting = readings.filter((one): one is Value => one !== undefined && (wanted?.has(typeName(one)) ?? true));
  if (fitting.length === 0) return given;
  return firstAccepted(validator, schema, wanted ? fitting : [given, ...fitting]);
}

/** Whether `followChoices` has anything to follow in a schema or its parts. */
export const hasChoices: (schema: SchemaNode) => unknown = memoised((schema) =>
  conjuncts(schema).some((part) => part.anyOf ?? part.oneOf ?? part.if ?? part.dependentSchemas),
);

/**
 * Lets `apply` read a container again by each branch, `then`, `else` or dependent schema that its members choose among
 * the node's own. Where no branch of a union fits, `takesClosest` gives the reading with the fewest errors.
 */
export function followChoices(
  validator: Validator,
  node: SchemaNode,
  value: Value,
  apply: (chosen: SchemaNode, value: Value) => Value,
  takesClosest: boolean,
): Value {
  const followUnion = (given: Value, branches: readonly SchemaNode[]): Value => {
    // A branch that already fits is preferred to one that would fit after changes.
    const fitting = branches.find((branch) => validator.accepts(branch, given));
    if (fitting) return apply(fitting, given);
    const readings: Value[] = [];
    for (const branch of branches) {
      const reading = apply(branch, given);
      if (validator.accepts(branch, reading)) return reading;
      readings.push(reading);
    }
    if (!takesClosest || readings.every((reading) => reading === given)) return given;
    const faults = readings.map((reading, index) => validator.errors(branches[index], reading).length);
    return readings[faults.indexOf(Math.min(...faults))];
  };
  let current = unionsOf(node).reduce(followUnion, value);
  const conditional = node.if && (validator.accepts(node.if, current) ? node.ifTrue : node.ifFalse);
  if (conditional) current = apply(conditional, current);
  for (const [key, schema] of node.dependentSchemas ?? []) {
    if (isObject(current) && current.has(key)) current = apply(schema, current);
  }
  return current;
}
