import { execSync } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folder, ROOT } from '../support/cli.ts';
import { expectEveryCommand } from './support.ts';

it('the executable runs every command outside the checkout with no Node on PATH, and leaves no file behind', () => {
  execSync('node packaging/build-binary.mjs', { cwd: ROOT });
  const files = folder({ 'temporary/.keep': '' });
  cpSync(join(ROOT, 'build/json-cli'), files.path('json-cli'));
  expectEveryCommand(`env PATH=/nowhere TMPDIR="${files.path('temporary')}" "${files.path('json-cli')}"`);
  expect(readdirSync(files.path('temporary'))).toEqual(['.keep']);
});
