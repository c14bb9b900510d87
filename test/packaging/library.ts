import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from '../support/cli.ts';

const NAMES = 'apply, diff, edit, generate, genSchema, JsonKnifeError, loadSchema, parse, stringify, validate';

/** Valid as JavaScript and as strict TypeScript. */
const USE = `
async function main() {
  const patch = diff({ replicas: 1 }, { replicas: 2 });
  const load = (type = '') => async () => ({ type });
  const [text, number] = await Promise.all(
    ['string', 'number'].map((type) => loadSchema({ $ref: 'https://example.com/a.json' }, { load: load(type) })),
  );
  let failure = '';
  try {
    parse('{', { name: 'a.json' });
  } catch (error) {
    if (error instanceof JsonKnifeError) failure = [error.code, error.file, error.line].join();
  }
  const handle = await createHandler(
    { openapi: '3.1.0', info: { title: 'a', version: '1' }, paths: { '/a': { get: { operationId: 'a', responses: { 204: { description: 'a' } } } } } },
    { a() {} },
  );
  console.log(stringify([
    apply({ replicas: 1 }, patch),
    edit('replicas: 1 # why\\n', patch, { format: 'yaml' }),
    [validate(text, 'a').valid, validate(number, 'a').valid],
    generate(number, { language: 'typescript' })[0].text.includes('= number'),
    genSchema('shape.ts', { type: 'Shape' }).type,
    failure,
    (await handle(new Request('http://localhost/a'))).status,
  ]));
}
main();`;

const EXPECTED = [{ replicas: 2 }, 'replicas: 2 # why\n', [true, false], true, 'array', 'syntax,a.json,1', 204];

/** In a project that has the package installed, and neither TypeScript nor the types of Node. */
export function expectLibrary({ write, mustRun }) {
  const imports = `import { ${NAMES} } from 'json-knife';\nimport { createHandler } from 'json-knife/http';`;
  write('shape.ts', 'export type Shape = number[];');
  write('use.mjs', imports + USE);
  write('use.cjs', imports.replace(/import (.*) from (.*);/g, 'const $1 = require($2);') + USE);
  for (const file of ['use.mjs', 'use.cjs']) expect(JSON.parse(mustRun(`node ${file}`))).toEqual(EXPECTED);

  const mistake = "\n// @ts-expect-error There is no such format.\nparse('', { format: 'xml' });";
  for (const file of ['typed.mts', 'typed.cts']) write(file, imports + USE + mistake);
  for (const compiler of ['typescript', 'typescript-compiler']) {
    mustRun(
      `node "${join(ROOT, 'node_modules', compiler, 'bin/tsc')}" --strict --noEmit --module nodenext typed.mts typed.cts`,
    );
  }
}
