const STRING = { type: 'string' };
const BOOLEAN = { type: 'boolean' };

function object(properties: object, more: object = {}): object {
  return { type: 'object', properties, patternProperties: { '^x-': true }, additionalProperties: false, ...more };
}

const DISCRIMINATOR = { propertyName: STRING, mapping: { type: 'object', additionalProperties: STRING } };
const XML = { name: STRING, namespace: STRING, prefix: STRING, attribute: BOOLEAN, wrapped: BOOLEAN };
const EXTERNAL_DOCS = object({ description: STRING, url: STRING }, { required: ['url'] });

/** By keyword and version, the schemas of what OpenAPI adds to JSON Schema, which its official schemas leave out. */
export const VOCABULARY = {
  discriminator: {
    '3.1': object(DISCRIMINATOR, { required: ['propertyName'] }),
    '3.2': object({ ...DISCRIMINATOR, defaultMapping: STRING }, { required: ['propertyName'] }),
  },
  xml: {
    '3.1': object(XML),
    '3.2': object(
      { ...XML, nodeType: { enum: ['element', 'attribute', 'text', 'cdata', 'none'] } },
      { allOf: ['attribute', 'wrapped'].map((older) => ({ not: { required: ['nodeType', older] } })) },
    ),
  },
  externalDocs: { '3.1': EXTERNAL_DOCS, '3.2': EXTERNAL_DOCS },
};
