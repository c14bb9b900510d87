import type { SchemaNode } from '../../schema/node.ts';
import type { Content, Operation, Parameter } from '../../schema/openapi.ts';
import { childOf } from '../../value/pointer.ts';

/** Header names ignore case, and a path parameter is known by its position. */
function identity({ route }: Operation, parameter: Parameter): string {
  if (parameter.in === 'path') return `path ${route.match(/\{[^}]*\}/g)?.indexOf(`{${parameter.name}}`)}`;
  return `${parameter.in} ${parameter.in === 'header' ? parameter.name.toLowerCase() : parameter.name}`;
}

function objectOf(
  operation: Operation,
  parameters: readonly Parameter[],
  keyOf: (parameter: Parameter) => string,
): SchemaNode {
  const allOf = parameters.map((parameter): SchemaNode => {
    const { origin, required, schema = { origin } } = parameter;
    const key = keyOf(parameter);
    return { origin, properties: new Map([[key, schema]]), required: required ? [key] : undefined };
  });
  return { origin: operation.origin, types: ['object'], allOf: allOf.length > 0 ? allOf : undefined };
}

/** For each version, the schema of an object of parameter values. A parameter has the same key in both. */
export function parameterSchemas(earlier: Operation, later: Operation): SchemaNode[] {
  const keys = new Map<string, string>();
  return [earlier, later].map((operation) =>
    objectOf(operation, operation.parameters, (parameter) => {
      const isTaken = [...keys.values()].includes(parameter.name);
      const key =
        keys.get(identity(operation, parameter)) ?? (isTaken ? `${parameter.name} (${parameter.in})` : parameter.name);
      keys.set(identity(operation, parameter), key);
      return key;
    }),
  );
}

/** OpenAPI 3 calls Swagger's `file` a string. */
function withFileAsString(field: Parameter): Parameter {
  const { origin } = field;
  return childOf(origin.raw, 'type') === 'file' ? { ...field, schema: { origin, types: ['string'] } } : field;
}

/** Swagger's form parameters as the request body that they are in OpenAPI 3, when the other version has that. */
export function withFormAsBody(operation: Operation, other: Operation): Operation {
  const fields = operation.parameters.filter((parameter) => parameter.in === 'formData');
  const types = [...(other.request?.content.keys() ?? [])].filter((type) => /form-(?:data|urlencoded)/i.test(type));
  if (fields.length === 0 || types.length === 0) return operation;
  const schema = objectOf(operation, fields.map(withFileAsString), ({ name }) => name);
  const content: Content = new Map(types.map((type) => [type, schema]));
  return {
    ...operation,
    parameters: operation.parameters.filter((parameter) => !fields.includes(parameter)),
    request: { content, origin: fields[0].origin, required: fields.some(({ required }) => required) },
  };
}
