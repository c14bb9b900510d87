// npm runs this after `npm ci`, before `npm pack`, and when it installs from a git URL.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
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
