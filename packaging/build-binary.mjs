// Builds build/json-cli, one executable for this machine's platform that needs no Node.
import { execFileSync, execSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The Node that goes into the executable. pkg needs 22 or later, and an npm package supplies it with no download. */
const NODE_VERSION = '24.24.0';

const here = fileURLToPath(new URL('.', import.meta.url));
const root = join(here, '..');
const isWindows = process.platform === 'win32';
const platform = isWindows ? 'win' : process.platform;
const nodePackage = `node-${platform === 'darwin' && process.arch === 'arm64' ? 'bin-' : ''}${platform}-${process.arch}`;
const node = join(here, 'node_modules', nodePackage, 'bin', isWindows ? 'node.exe' : 'node');
const output = join(root, 'build', isWindows ? 'json-cli.exe' : 'json-cli');

if (!existsSync(node) || execFileSync(node, ['--version']).toString().trim() !== `v${NODE_VERSION}`) {
  const command = `npm install --no-save --ignore-scripts --loglevel=error ${nodePackage}@${NODE_VERSION}`;
  execSync(command, { cwd: here, stdio: 'inherit' });
}

rmSync(join(root, 'build'), { recursive: true, force: true });
mkdirSync(join(root, 'build'));
execFileSync(node, [join(here, 'run-pkg.cjs'), join(root, 'dist/main.js'), output], { stdio: 'inherit' });
copyFileSync(join(root, 'LICENSE'), join(root, 'build/LICENSE'));
copyFileSync(join(root, 'dist/THIRD-PARTY-NOTICES.txt'), join(root, 'build/THIRD-PARTY-NOTICES.txt'));
copyFileSync(join(here, 'node_modules', nodePackage, 'LICENSE'), join(root, 'build/NODE-LICENSE'));

// A failed injection leaves a plain copy of Node and reports success, so the result is asked who it is.
const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const reported = execFileSync(output, ['--version']).toString().trim();
if (reported !== version) throw new Error(`the executable reports version ${reported}, not ${version}`);
console.log(`Built ${output}`);
