import { JsonKnifeError } from '../diagnostics/error.ts';
import { listSome } from '../diagnostics/words.ts';
import { placeOf } from '../formats/document.ts';
import { forDirection } from '../schema/direction.ts';
import type { Origin, SchemaNode } from '../schema/node.ts';
import { jsonSchemaOf, type Operation, operationName, responseFor } from '../schema/openapi.ts';

function lacking(operation: Operation, what: string, { file, path }: Origin, hint?: string): JsonKnifeError {
  return new JsonKnifeError(`${operationName(operation)} has no ${what}`, {
    place: placeOf(file.document, path),
    hint,
  });
}

export function requestSchema(operation: Operation): SchemaNode {
  const { request } = operation;
  const schema = request && jsonSchemaOf(request.content);
  const hasForm = operation.parameters.some((parameter) => parameter.in === 'formData');
  const hint = hasForm ? 'its form fields are checked with --parameters' : undefined;
  if (!schema) throw lacking(operation, 'schema for a request body', request?.origin ?? operation.origin, hint);
  return forDirection(schema, 'request');
}

export function responseSchema(operation: Operation, status: string): SchemaNode {
  const response = responseFor(operation, status);
  const hint = `it has ${listSome([...operation.responses.keys()]) || 'none'}`;
  if (!response) throw lacking(operation, `response ${status}`, operation.origin, hint);
  const schema = jsonSchemaOf(response.content);
  if (!schema) throw lacking(operation, `schema for the body of response ${status}`, response.origin);
  return forDirection(schema, 'response');
}

/** The schema of an object that has a member for each parameter that is given. */
export function parametersSchema({ origin, parameters }: Operation): SchemaNode {
  const allOf = parameters.map(
    ({ name, required, schema, origin }): SchemaNode => ({
      origin,
      properties: new Map([[name, schema ?? { origin }]]),
      required: required ? [name] : undefined,
    }),
  );
  return forDirection({ origin, types: ['object'], allOf: allOf.length > 0 ? allOf : undefined }, 'request');
}
