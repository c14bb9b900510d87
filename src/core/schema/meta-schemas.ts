import applicator2019 from 'ajv/dist/refs/json-schema-2019-09/meta/applicator.json';
import content2019 from 'ajv/dist/refs/json-schema-2019-09/meta/content.json';
import core2019 from 'ajv/dist/refs/json-schema-2019-09/meta/core.json';
import format2019 from 'ajv/dist/refs/json-schema-2019-09/meta/format.json';
import metaData2019 from 'ajv/dist/refs/json-schema-2019-09/meta/meta-data.json';
import validation2019 from 'ajv/dist/refs/json-schema-2019-09/meta/validation.json';
import schema2019 from 'ajv/dist/refs/json-schema-2019-09/schema.json';
import applicator2020 from 'ajv/dist/refs/json-schema-2020-12/meta/applicator.json';
import content2020 from 'ajv/dist/refs/json-schema-2020-12/meta/content.json';
import core2020 from 'ajv/dist/refs/json-schema-2020-12/meta/core.json';
import format2020 from 'ajv/dist/refs/json-schema-2020-12/meta/format-annotation.json';
import metaData2020 from 'ajv/dist/refs/json-schema-2020-12/meta/meta-data.json';
import unevaluated2020 from 'ajv/dist/refs/json-schema-2020-12/meta/unevaluated.json';
import validation2020 from 'ajv/dist/refs/json-schema-2020-12/meta/validation.json';
import schema2020 from 'ajv/dist/refs/json-schema-2020-12/schema.json';
import draft6 from 'ajv/dist/refs/json-schema-draft-06.json';
import draft7 from 'ajv/dist/refs/json-schema-draft-07.json';
import draft4 from 'ajv-draft-04/dist/refs/json-schema-draft-04.json';
import { withoutSchemeAndHash } from './dialect.ts';

const formatAssertion2020 = {
  ...format2020,
  $id: 'https://json-schema.org/draft/2020-12/meta/format-assertion',
  $vocabulary: { 'https://json-schema.org/draft/2020-12/vocab/format-assertion': true },
};

const META_SCHEMAS: readonly { readonly $id?: string; readonly id?: string }[] = [
  ...[draft4, draft6, draft7],
  ...[schema2019, core2019, applicator2019, content2019, format2019, metaData2019, validation2019],
  ...[schema2020, core2020, applicator2020, content2020, format2020, metaData2020, validation2020],
  ...[unevaluated2020, formatAssertion2020],
];

/** The built-in meta-schema at an address. */
export function metaSchemaAt(url: string): unknown {
  const name = withoutSchemeAndHash(url).replace('json-schema.org/schema', 'json-schema.org/draft-07/schema');
  return META_SCHEMAS.find((schema) => withoutSchemeAndHash(schema.$id ?? schema.id ?? '') === name);
}
