import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { CORPUS, costRow, DATA, jsonCli, measure } from '../harness.mjs';

/** Schemas of about 100 KB, which are rich in objects, patterns, enums and unions by turns. */
const SCHEMAS = ['sarif', 'jsconfig', 'cryproj', 'liquibase'];

export default function php() {
  const folder = join(DATA, 'php');
  for (const name of SCHEMAS) {
    const schema = join(CORPUS, 'schemastore', name, 'schema.json');
    const argv = jsonCli('gen-php', schema, '--ns', 'App', '--ns-path', folder);
    const prepare = () => rmSync(folder, { recursive: true, force: true });
    const [fresh, again, typeScript] = measure([{ argv, prepare }, argv, jsonCli('gen-ts', schema)]);
    costRow(`gen-php of ${name} into an empty folder, against gen-ts`, fresh, typeScript, 2);
    costRow(`gen-php of ${name} over its last output, against gen-ts`, again, typeScript, 2);
  }
}
