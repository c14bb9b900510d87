// npm runs this after `npm ci`, before `npm pack`, and when it installs from a git URL.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

// A global install from git, or one that omits development packages, arrives here without what the build needs.
if (!existsSync(`${root}node_modules/esbuild`)) {
  const flags = [
    '--global=false',
    '--location=project',
    `--prefix=${root}`,
    '--include=dev',
    '--ignore-scripts',
    '--dry-run=false',
  ];
  // npm pack's own output is read by programs, so nothing here may write to stdout.
  execFileSync(process.execPath, [process.env.npm_execpath, 'ci', ...flags], { cwd: root, stdio: ['ignore', 2, 2] });
}
await import('./build.mjs');

// `npm install --global <git URL>` prepares a temporary clone with a nested install, which inherits --global and links
// the clone into the global folder. npm then unpacks the package through that link and deletes the clone with it.
// This script runs in the nested install and once more after it, which is when the link can go.
const { npm_config_global_prefix: prefix, npm_package_name: name, _PACOTE_NO_PREPARE_: isNested } = process.env;
if (prefix && !isNested && basename(root).startsWith('git-clone')) {
  const installed = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (existsSync(installed) && realpathSync(installed) === realpathSync(root)) {
    unlinkSync(installed);
    mkdirSync(installed);
  }
}
