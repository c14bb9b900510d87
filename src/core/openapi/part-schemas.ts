import { JsonKnifeError } from '../diagnostics/error.ts';
import { listSome, nearest } from '../diagnostics/words.ts';
import { placeOf } from '../formats/document.ts';
import { forDirection } from '../schema/direction.ts';
import type { Origin, SchemaNode } from '../schema/node.ts';
import { conjuncts } from '../schema/walk.ts';
import { isObject, type ObjectValue, type Value } from '../value/value.ts';
import { responseFor } from './lookup.ts';
import { jsonMediaType } from './media-types.ts';
import { accessOf, type Content, type Operation, operationName, type Parameter } from './model.ts';

function lacking(operation: Operation, what: string, { file, path }: Origin, hint?: string): JsonKnifeError {
  return new JsonKnifeError(`${operationName(operation)} has no ${what}`, {
    code: 'not-found',
    place: placeOf(file.document, path),
    hint,
  });
}

/** The schema of a JSON body. Where only the items of a sequence are described, that of one item. */
function bodySchema(content: Content): SchemaNode | undefined {
  return jsonMediaType(content)?.schema ?? [...content.values()].find((media) => media.itemSchema)?.itemSchema;
}

export function requestSchema(operation: Operation): SchemaNode {
  const { request } = operation;
  if (request?.formFields) {
    throw lacking(
      operation,
      'schema for a request body',
      operation.origin,
      'its form fields are checked with --parameters',
    );
  }
  const schema = request && bodySchema(request.content);
  if (!schema) throw lacking(operation, 'schema for a request body', request?.origin ?? operation.origin);
  return forDirection(schema, accessOf(operation, 'request'));
}

export function responseSchema(operation: Operation, status: string): SchemaNode {
  const response = responseFor(operation, status);
  const hint = `it has ${listSome([...operation.responses.keys()]) || 'none'}`;
  if (!response) throw lacking(operation, `response ${status}`, operation.origin, hint);
  const schema = bodySchema(response.content);
  if (!schema) throw lacking(operation, `schema for the body of response ${status}`, response.origin);
  return forDirection(schema, accessOf(operation, 'response'));
}

const LOCATIONS: readonly string[] = ['path', 'query', 'querystring', 'header', 'cookie', 'formData'];

/**
 * Gives the schema for a document of parameter values, which is either flat, `{"id": 7}`, or grouped by location,
 * `{"path": {"id": 7}}`. It depends on the document, since that chooses the form and the case of header names.
 */
export function parametersSchemas(operation: Operation): (document: Value) => SchemaNode {
  const { origin } = operation;
  const parameters = [...operation.parameters, ...(operation.request?.formFields ?? [])];
  const schemas = new Map(
    parameters.map((parameter) => [
      parameter,
      forDirection(parameter.schema ?? { origin: parameter.origin }, accessOf(operation, 'request')),
    ]),
  );
  const objectOf = (listed: readonly Parameter[], given: Value | undefined): SchemaNode => {
    const allOf = listed.map((parameter): SchemaNode => {
      const keys = keysFor(parameter, given, listed);
      const properties = new Map(keys.map((key) => [key, schemas.get(parameter) as SchemaNode]));
      return { origin: parameter.origin, properties, required: parameter.required ? [keys[0]] : undefined };
    });
    return { origin, types: ['object'], allOf: allOf.length > 0 ? allOf : undefined };
  };
  const grouped = (document: ObjectValue): SchemaNode => {
    const parts = LOCATIONS.map((location): SchemaNode => {
      const listed = parameters.filter((parameter) => parameter.in === location);
      const properties = new Map([[location, objectOf(listed, document.get(location))]]);
      const needed = listed.find(({ required }) => required);
      return { origin: needed?.origin ?? origin, properties, required: needed && [location] };
    });
    const properties = new Map(LOCATIONS.map((location) => [location, { origin }]));
    return { origin, types: ['object'], allOf: parts, properties, additionalProperties: { origin, never: true } };
  };
  // A validator keeps what it has prepared for each node, so documents of one form share theirs.
  const known = new Map<string, SchemaNode>();
  return (document) => {
    const isGrouped = isObject(document) && isGroupedByLocation(document, parameters);
    const headers = isGrouped ? document.get('header') : document;
    const spellings = parameters.flatMap((one) => (one.in === 'header' ? keysFor(one, headers, parameters) : []));
    const form = JSON.stringify([isGrouped, spellings]);
    if (!known.has(form)) known.set(form, isGrouped ? grouped(document) : objectOf(parameters, document));
    return known.get(form) as SchemaNode;
  };
}

/** The keys that stand for a parameter: its name or, for a header, each spelling of it that the object has. */
function keysFor({ name, in: location }: Parameter, given: Value | undefined, all: readonly Parameter[]): string[] {
  if (location !== 'header' || !isObject(given)) return [name];
  const isOthers = (key: string): boolean => key !== name && all.some((other) => other.name === key);
  const spellings = [...given.keys()].filter((key) => key.toLowerCase() === name.toLowerCase() && !isOthers(key));
  return spellings.length > 0 ? spellings : [name];
}

/** `{"query": {…}}` is flat only where the operation has a parameter called `query` that takes an object. */
function isGroupedByLocation(document: ObjectValue, parameters: readonly Parameter[]): boolean {
  const takesObject = ({ schema }: Parameter): boolean =>
    !schema || conjuncts(schema).every(({ types }) => !types || types.includes('object'));
  const isGroup = ([key, member]: [string, Value]): boolean => {
    // A near miss such as `headers` counts, so that it is refused and not passed over with all that is in it.
    if (!isObject(member) || !nearest(key, LOCATIONS)) return false;
    const namesake = parameters.find((parameter) => parameter.name === key && takesObject(parameter));
    return !namesake || (namesake.in === key && member.has(key));
  };
  const members = [...document];
  const isFlatMember = (member: [string, Value]): boolean =>
    !LOCATIONS.includes(member[0]) && parameters.some(({ name }) => name === member[0]);
  return members.some(isGroup) && !members.some(isFlatMember);
}
