import { execSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { COMMANDS } from '../../src/cli/table.ts';
import { folderWithAssets, ROOT } from '../support/cli.ts';

beforeAll(() => {
  execSync('node packaging/build-binary.mjs', { cwd: ROOT });
});

const seeded = (line) => line.replace('json-cli gen-json', '$& --rand-seed 1');
const examples = COMMANDS.flatMap(({ examples }) => examples.map(({ line }) => seeded(line)));

it.each(examples)('the executable, with no Node on PATH, gives what the package gives: %s', (line) => {
  const withoutNode = `unset -f json-cli; export PATH="${join(ROOT, 'build')}"; command -v node && exit 9`;
  const [expected, found] = ['', withoutNode].map((setup) => {
    const files = folderWithAssets();
    return {
      ...files.shell(`mktemp() { echo made; }\n${setup}\n${line}`),
      files: files.shell('find . -type f -exec cksum {} + | sort').stdout,
    };
  });
  expect(expected.code).toBeLessThan(2);
  expect(found).toEqual(expected);
});
