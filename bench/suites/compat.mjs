import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CORPUS, costRow, generated, jsonCli, measure } from '../harness.mjs';

/** SchemaStore schemas of about 100 KB. */
const NAMES = ['sarif', 'jsconfig', 'expo-46.0.0', 'liquibase'];
/** One in this many of the string types gets a limit on its length. */
const EDIT_EVERY = 20;

function narrowed(name, schema) {
  let seen = 0;
  const narrow = (_, value) =>
    value?.type === 'string' && seen++ % EDIT_EVERY === 0 ? { ...value, maxLength: 12 } : value;
  const text = () => JSON.stringify(JSON.parse(readFileSync(schema, 'utf8')), narrow, 2);
  return generated(`${name}-narrowed.json`, (path) => writeFileSync(path, text()));
}

export default function compat() {
  for (const name of NAMES) {
    const folder = join(CORPUS, 'schemastore', name);
    const schema = join(folder, 'schema.json');
    const document = join(folder, 'valid', readdirSync(join(folder, 'valid')).sort()[0]);
    const [validate, same, breaking, widening] = measure([
      jsonCli('validate', document, schema),
      jsonCli('compat', schema, schema),
      { argv: jsonCli('compat', schema, narrowed(name, schema)), exit: 1 },
      jsonCli('compat', narrowed(name, schema), schema),
    ]);
    costRow(`compat of ${name} with itself, against one validate`, same, validate, 5);
    costRow(`compat of ${name} with a narrower copy, against one validate`, breaking, validate, 5);
    costRow(`compat of ${name} with a wider copy, against one validate`, widening, validate, 5);
  }
}
