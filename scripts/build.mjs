// Bundles dist/main.js, which holds every command, and one small program for each command in dist/commands.
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { thirdPartyNotices } from './notices.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const commands = readdirSync(`${root}src/commands`)
  .filter((file) => file.endsWith('.ts'))
  .map((file) => basename(file, '.ts'));

const commandEntries = {
  name: 'command-entries',
  setup(bundler) {
    bundler.onResolve({ filter: /^command:/ }, ({ path }) => ({
      path: path.slice('command:'.length),
      namespace: 'command',
    }));
    bundler.onLoad({ filter: /.*/, namespace: 'command' }, ({ path }) => ({
      resolveDir: `${root}src`,
      contents: `
        import { runProgram } from './cli/boundary.ts';
        import { runCommand } from './cli/run.ts';
        import command from './commands/${path}.ts';
        runProgram(() => runCommand(command, process.argv.slice(3)));`,
    }));
  },
};

rmSync(`${root}dist`, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: [
    { in: 'src/cli/main.ts', out: 'main' },
    ...commands.map((name) => ({ in: `command:${name}`, out: `commands/${name}` })),
  ],
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  // CommonJS starts several milliseconds sooner than a module does.
  format: 'cjs',
  supported: { 'dynamic-import': false },
  // The glob library's module build passes this to `createRequire`, which takes a path as well.
  define: { 'import.meta.url': '__filename' },
  loader: { '.php': 'text' },
  mainFields: ['module', 'main'],
  minifyWhitespace: true,
  minifySyntax: true,
  // Names are kept on request, for profiling.
  minifyIdentifiers: !process.env.JSON_CLI_DEBUG,
  plugins: [commandEntries],
  metafile: true,
  legalComments: 'none',
  logLevel: 'warning',
});
writeFileSync(`${root}dist/THIRD-PARTY-NOTICES.txt`, thirdPartyNotices(root, Object.keys(metafile.inputs)));
