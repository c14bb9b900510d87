import type { SchemaLocation } from '../schema/location.ts';
import type { SchemaNode } from '../schema/node.ts';
import { childOf } from '../value/pointer.ts';
import { isFormType } from './media-types.ts';
import type {
  Content,
  FieldEncoding,
  MediaType,
  Parameter,
  ParameterLocation,
  ParameterStyle,
  RequestBody,
  Serialization,
} from './model.ts';
import { ownSchema } from './read-content.ts';
import { type DescriptionReader, flag, once, text, texts } from './reader.ts';

const DELIMITED_STYLES: ReadonlyMap<string | undefined, ParameterStyle> = new Map([
  ['ssv', 'spaceDelimited'],
  ['tsv', 'tabDelimited'],
  ['pipes', 'pipeDelimited'],
]);

/** The style that means what `collectionFormat` does. */
export function swaggerSerialization(origin: SchemaLocation, location: ParameterLocation): Serialization {
  const inForm = location === 'query' || location === 'formData';
  const isList = text(origin, 'type') === 'array';
  const format = isList ? text(origin, 'collectionFormat') : undefined;
  return {
    style: DELIMITED_STYLES.get(format) ?? (inForm ? 'form' : 'simple'),
    explode: inForm && (!isList || format === 'multi'),
    allowReserved: false,
  };
}

/** What an operation `consumes` or `produces`. */
function mediaTypesOf(reader: DescriptionReader, operation: SchemaLocation, key: string): string[] {
  return texts(childOf(operation.raw, key) ?? childOf(reader.root.raw, key));
}

/** The one schema of a body parameter or a response, under each of the operation's media types. */
export function swaggerContent(
  reader: DescriptionReader,
  operation: SchemaLocation,
  origin: SchemaLocation,
  key: 'consumes' | 'produces',
): Content {
  const [schemaOrigin, examples] = [ownSchema(origin), origin.child('examples')];
  const stated = mediaTypesOf(reader, operation, key);
  const typesWithExamples = examples?.members().map((example) => example.key) ?? [];
  const names = schemaOrigin ? (stated.length > 0 ? stated : ['application/json']) : typesWithExamples;
  const schema = once(() => reader.link(schemaOrigin));
  return new Map(
    names.map((name): [string, MediaType] => {
      const example = examples?.child(name);
      return [
        name,
        {
          name,
          origin,
          schemaOrigin,
          get schema() {
            return schema();
          },
          itemSchema: undefined,
          examples: example ? [{ value: example.raw, origin: example }] : [],
          encoding: new Map(),
        },
      ];
    }),
  );
}

export function swaggerBody(reader: DescriptionReader, operation: SchemaLocation, origin: SchemaLocation): RequestBody {
  return {
    origin,
    description: text(origin, 'description'),
    required: flag(origin, 'required'),
    content: swaggerContent(reader, operation, origin, 'consumes'),
  };
}

function isFile({ origin }: Parameter): boolean {
  return childOf(origin.raw, 'type') === 'file';
}

function formSchema(fields: readonly Parameter[]): SchemaNode {
  const schemaOf = (field: Parameter): SchemaNode => {
    const { origin, description } = field;
    return isFile(field) ? { origin, description, types: ['string'], format: 'binary' } : (field.schema ?? { origin });
  };
  const required = fields.filter((field) => field.required).map(({ name }) => name);
  return {
    origin: fields[0].origin,
    types: ['object'],
    properties: new Map(fields.map((field) => [field.name, schemaOf(field)])),
    required: required.length > 0 ? required : undefined,
  };
}

/** `formData` parameters as the request body that they are in OpenAPI 3. */
export function swaggerForm(
  reader: DescriptionReader,
  operation: SchemaLocation,
  fields: readonly Parameter[],
): RequestBody {
  const { origin } = fields[0];
  const stated = mediaTypesOf(reader, operation, 'consumes').filter(isFormType);
  const fallback = fields.some(isFile) ? 'multipart/form-data' : 'application/x-www-form-urlencoded';
  const schema = once(() => formSchema(fields));
  const lists = fields.filter((field) => childOf(field.origin.raw, 'type') === 'array');
  const encoding = new Map(
    lists.map(({ name, style, explode, allowReserved, origin }): [string, FieldEncoding] => [
      name,
      { serialization: { style, explode, allowReserved }, origin },
    ]),
  );
  const mediaType = (name: string): MediaType => ({
    name,
    origin,
    get schema() {
      return schema();
    },
    itemSchema: undefined,
    examples: [],
    encoding,
  });
  return {
    origin,
    required: fields.some(({ required }) => required),
    content: new Map((stated.length > 0 ? stated : [fallback]).map((name) => [name, mediaType(name)])),
    formFields: fields,
  };
}
