import type { SchemaNode } from '../schema/node.ts';
import { isWrittenNullable, knowsNullable } from '../schema/nullable.ts';
import { isBareRef } from '../schema/walk.ts';
import type { Violation } from './violation.ts';

/** The schema that says `nullable: true`, if it is this one or lies along its chain of bare references. */
export function nullableOnTheWay(schema: SchemaNode): SchemaNode | undefined {
  let node = schema;
  while (!isWrittenNullable(node) && isBareRef(node)) node = node.ref;
  return isWrittenNullable(node) ? node : undefined;
}

/** People expect more of `nullable` than OpenAPI 3.0.3 grants it. */
export function withNullableRemedy(violation: Violation, nullable: SchemaNode): Violation {
  if (violation.nullable) return violation;
  return { ...violation, nullable, message: `${violation.message}; ${whyAndHow(nullable)}` };
}

function whyAndHow(node: SchemaNode): string {
  const { types, enum: values } = node;
  if (!knowsNullable(node)) {
    const remedy = types ? 'add "null" to its "type"' : 'put this schema in an "anyOf" with {"type": "null"}';
    return `"nullable" has no effect in this dialect; to allow null, ${remedy}`;
  }
  const remedy =
    values && !values.includes(null)
      ? 'add it to the "enum"'
      : 'put this schema in an "anyOf" with {"type": "string", "nullable": true, "enum": [null]}';
  return `"nullable" only adds null to a "type" beside it; to allow null, ${remedy}`;
}
