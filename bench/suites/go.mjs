import { join } from 'node:path';
import { CORPUS, costRow, jsonCli, measure } from '../harness.mjs';

const SCHEMAS = ['venvironment-schema-v4.0.0', 'jreleaser-1.11.0'];

export default function go() {
  for (const name of SCHEMAS) {
    const schema = join(CORPUS, 'schemastore', name, 'schema.json');
    const [typeScript, plain, exact] = measure(
      [
        jsonCli('gen-ts', schema),
        jsonCli('gen-go', schema),
        jsonCli('gen-go', schema, '--with-zero-values', '--enable-default-additional-properties'),
      ],
      { runs: 9, keepOutput: false },
    );
    costRow(`gen-go on ${name}, against gen-ts`, plain, typeScript, 2);
    costRow(`the same with the flags that lose nothing, on ${name}`, exact, typeScript, 2);
  }
}
