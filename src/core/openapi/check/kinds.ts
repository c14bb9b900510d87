import type { DescriptionVersion } from '../model.ts';
import { METHODS } from '../read-operations.ts';

/** The objects that a description is made of, by the names that messages give them. */
export type Kind =
  | 'description'
  | 'info object'
  | 'contact'
  | 'license'
  | 'server'
  | 'server variable'
  | 'components object'
  | 'paths object'
  | 'path item'
  | 'operation'
  | 'parameter'
  | 'request body'
  | 'media type'
  | 'encoding'
  | 'responses object'
  | 'response'
  | 'callback'
  | 'example'
  | 'link'
  | 'header'
  | 'tag'
  | 'schema'
  | 'security scheme'
  | 'security requirement';

/** What a field holds: one object or, in brackets, a list or a map of them. */
export type Holds = Kind | readonly [Kind];

/** Stands for every field that is not an extension. */
export const EVERY_FIELD = '*';

const EXAMPLES_AND_CONTENT = { schema: 'schema', content: ['media type'], examples: ['example'] } as const;
const ENCODINGS = { encoding: ['encoding'], prefixEncoding: ['encoding'], itemEncoding: 'encoding' } as const;

type Fields = Readonly<Record<string, Holds>>;

const SHARED: Readonly<Partial<Record<Kind, Fields>>> = {
  'info object': { contact: 'contact', license: 'license' },
  'paths object': { [EVERY_FIELD]: 'path item' },
  'responses object': { [EVERY_FIELD]: 'response' },
};

const METHOD_FIELDS: Fields = Object.fromEntries([...METHODS].map((method) => [method, 'operation']));
const ROOT_FIELDS: Fields = {
  info: 'info object',
  paths: 'paths object',
  security: ['security requirement'],
  tags: ['tag'],
};
const OPERATION_FIELDS: Fields = {
  parameters: ['parameter'],
  responses: 'responses object',
  security: ['security requirement'],
};

const SWAGGER: typeof SHARED = {
  ...SHARED,
  description: {
    ...ROOT_FIELDS,
    definitions: ['schema'],
    parameters: ['parameter'],
    responses: ['response'],
    securityDefinitions: ['security scheme'],
  },
  'path item': { ...METHOD_FIELDS, parameters: ['parameter'] },
  operation: OPERATION_FIELDS,
  parameter: { schema: 'schema' },
  response: { schema: 'schema', headers: ['header'] },
};

const OPENAPI: typeof SHARED = {
  ...SHARED,
  description: { ...ROOT_FIELDS, servers: ['server'], webhooks: ['path item'], components: 'components object' },
  server: { variables: ['server variable'] },
  'components object': {
    schemas: ['schema'],
    responses: ['response'],
    parameters: ['parameter'],
    examples: ['example'],
    requestBodies: ['request body'],
    headers: ['header'],
    securitySchemes: ['security scheme'],
    links: ['link'],
    callbacks: ['callback'],
    pathItems: ['path item'],
    mediaTypes: ['media type'],
  },
  'path item': {
    ...METHOD_FIELDS,
    additionalOperations: ['operation'],
    servers: ['server'],
    parameters: ['parameter'],
  },
  operation: { ...OPERATION_FIELDS, requestBody: 'request body', callbacks: ['callback'], servers: ['server'] },
  parameter: EXAMPLES_AND_CONTENT,
  header: EXAMPLES_AND_CONTENT,
  'request body': { content: ['media type'] },
  'media type': { schema: 'schema', itemSchema: 'schema', examples: ['example'], ...ENCODINGS },
  encoding: { headers: ['header'], ...ENCODINGS },
  response: { headers: ['header'], content: ['media type'], links: ['link'] },
  callback: { [EVERY_FIELD]: 'path item' },
  link: { server: 'server' },
};

export function fieldsOf(version: DescriptionVersion, kind: Kind): Fields {
  return (version === '2.0' ? SWAGGER : OPENAPI)[kind] ?? {};
}

/** The kinds that may be written as a reference, with their names in the official schemas of 2.0, 3.0 and 3.1 on. */
const DEFINITIONS: Readonly<Partial<Record<Kind, readonly (string | undefined)[]>>> = {
  schema: ['schema', 'Schema', 'schema'],
  'path item': ['pathItem', 'PathItem', 'path-item'],
  parameter: ['parameter', 'Parameter', 'parameter'],
  response: ['response', 'Response', 'response'],
  'request body': [undefined, 'RequestBody', 'request-body'],
  header: [undefined, 'Header', 'header'],
  example: [undefined, 'Example', 'example'],
  link: [undefined, 'Link', 'link'],
  callback: [undefined, 'Callback', 'callbacks'],
  'security scheme': [undefined, 'SecurityScheme', 'security-scheme'],
};

/** The name under which the official schema defines a kind; undefined if no reference may stand for that kind. */
export function definitionOf(version: DescriptionVersion, kind: Kind): string | undefined {
  if (kind === 'media type') return version === '3.2' ? 'media-type' : undefined;
  return DEFINITIONS[kind]?.[version === '2.0' ? 0 : version === '3.0' ? 1 : 2];
}

/** `a schema`, `an operation`. */
export function withArticle(kind: Kind): string {
  return `${/^[aeiou]/.test(kind) ? 'an' : 'a'} ${kind}`;
}
