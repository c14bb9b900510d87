// Installs Node 24 from its npm package, for the single executable and for a second run of the tests.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const VERSION = '24.24.0';

/** Returns the program, and the folder of its package. */
export function installNode24() {
  const here = fileURLToPath(new URL('.', import.meta.url));
  const platform = process.platform === 'win32' ? 'win' : process.platform;
  const name = `node-${platform === 'darwin' && process.arch === 'arm64' ? 'bin-' : ''}${platform}-${process.arch}`;
  const folder = join(here, 'node_modules', name);
  const node = join(folder, 'bin', platform === 'win' ? 'node.exe' : 'node');
  if (!existsSync(node) || execFileSync(node, ['--version']).toString().trim() !== `v${VERSION}`) {
    execSync(`npm install --no-save --ignore-scripts --loglevel=error ${name}@${VERSION}`, {
      cwd: here,
      stdio: 'inherit',
    });
  }
  return { node, folder };
}
