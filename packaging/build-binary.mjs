// Builds build/json-cli, one executable for this machine's platform that needs no Node.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installNode24 } from './node-24.mjs';

const here = fileURLToPath(new URL('.', import.meta.url));
const root = join(here, '..');
const output = join(root, 'build', process.platform === 'win32' ? 'json-cli.exe' : 'json-cli');
// This Node goes into the executable. pkg needs 22 or later.
const { node, folder } = installNode24();

rmSync(join(root, 'build'), { recursive: true, force: true });
mkdirSync(join(root, 'build'));
execFileSync(node, [join(here, 'run-pkg.cjs'), join(root, 'dist/main.js'), output], { stdio: 'inherit' });
copyFileSync(join(root, 'LICENSE'), join(root, 'build/LICENSE'));
copyFileSync(join(root, 'dist/THIRD-PARTY-NOTICES.txt'), join(root, 'build/THIRD-PARTY-NOTICES.txt'));
copyFileSync(join(folder, 'LICENSE'), join(root, 'build/NODE-LICENSE'));

// A failed injection leaves a plain copy of Node and reports success, so the result is asked who it is.
const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const reported = execFileSync(output, ['--version']).toString().trim();
if (reported !== version) throw new Error(`the executable reports version ${reported}, not ${version}`);
console.log(`Built ${output}`);
