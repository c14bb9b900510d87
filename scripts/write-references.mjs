// Rewrites the flag tables of the manual from the command table: of every page, or of the commands named as arguments.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const names = process.argv.slice(2);
const only = names.length > 0 ? ['-t', `reference of (${names.join('|')}) `] : [];
const vitest = ['node_modules/vitest/vitest.mjs', 'run', 'test/cli/reference.test.ts', '--update', ...only];
process.exitCode = spawnSync(process.execPath, vitest, { cwd: root, stdio: 'inherit' }).status;
