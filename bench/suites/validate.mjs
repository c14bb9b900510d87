import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { arch, platform } from 'node:os';
import { join } from 'node:path';
import { CORPUS, costRow, generated, jsonCli, measure, memoryRow, peer, ROOT, row, speedRow } from '../harness.mjs';
import { RECORDS, recordLines } from '../records.mjs';

const closed = (properties) => ({
  type: 'object',
  required: Object.keys(properties),
  additionalProperties: false,
  properties,
});

const RECORD_SCHEMA = {
  $schema: 'https://json-schema.org/draft/2020-12/schema',
  ...closed({
    id: { type: 'integer', minimum: 0 },
    name: { type: 'string', minLength: 1, maxLength: 100 },
    email: { type: 'string', pattern: '^[^@]+@[^@]+$' },
    active: { type: 'boolean' },
    score: { type: 'number', minimum: 0, maximum: 1000 },
    tags: { type: 'array', items: { type: 'string' }, maxItems: 10 },
    address: closed({
      city: { type: 'string' },
      zip: { type: 'string', pattern: '^[0-9]{5}$' },
      geo: closed({ lat: { type: 'number' }, lon: { type: 'number' } }),
    }),
    created: { type: 'string' },
  }),
};

/** The peer's native program, so that the start of its Node launcher does not count against it. */
function sourcemeta(...args) {
  peer('jsonschema');
  const name = `jsonschema-${platform()}-${arch() === 'x64' ? 'x86_64' : arch()}`;
  return [join(ROOT, 'bench/node_modules/@sourcemeta/jsonschema/build/github-releases', name), ...args];
}

function jsonLines() {
  const schema = generated('record.schema.json', (path) => writeFileSync(path, JSON.stringify(RECORD_SCHEMA)));
  const lines = recordLines();
  const [ours, theirs, theirsFast] = measure(
    [
      jsonCli('validate', lines, schema),
      sourcemeta('validate', schema, lines),
      sourcemeta('validate', schema, lines, '--fast'),
    ],
    { runs: 9 },
  );
  speedRow('120,000 JSON Lines, against @sourcemeta/jsonschema', ours, theirs, 1.2);
  row('the same, against its --fast mode', theirsFast.seconds / ours.seconds, '×');
  memoryRow('120,000 JSON Lines', ours, 150);
  memoryRow(
    '1,200,000 JSON Lines',
    measure([jsonCli('validate', recordLines(10 * RECORDS), schema)], { runs: 0 })[0],
    150,
  );
}

const LARGE_SCHEMAS = {
  'venvironment-schema-v4.0.0': 'can-and-canfd.yaml',
  'jreleaser-1.11.0': 'jreleaser.yml',
};

function smallFile(name, file) {
  const schema = join(CORPUS, 'schemastore', name, 'schema.json');
  const data = join(CORPUS, 'schemastore', name, 'valid', file);
  const ajv = peer('ajv', 'validate', '--strict=false', '-c', 'ajv-formats', '-s', schema, '-d', data);
  const [ours, theirs] = measure([jsonCli('validate', data, schema), { argv: ajv, cwd: join(ROOT, 'bench') }], {
    runs: 9,
  });
  const kilobytes = Math.round(readFileSync(schema).length / 1000);
  speedRow(`a small YAML file and a ${kilobytes} KB schema, against ajv-cli`, ours, theirs, 2.5);
  return { schema, data };
}

/** Reading and compiling the schema is most of a single run, so doing it for each file would cost hundreds of runs. */
function manyFiles({ schema, data }) {
  const folder = generated('validate-1000', (path) => {
    mkdirSync(path);
    for (let index = 0; index < 1000; index++) writeFileSync(join(path, `${index}.yaml`), readFileSync(data));
  });
  const [many, one] = measure([jsonCli('validate', '--schema', schema, folder), jsonCli('validate', data, schema)]);
  costRow('1,000 files, against one', many, one, 10);
}

export default function validate() {
  jsonLines();
  const [first] = Object.entries(LARGE_SCHEMAS).map(([name, file]) => smallFile(name, file));
  manyFiles(first);
}
