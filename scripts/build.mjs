// Bundles dist/main.js, which holds every command, and one small program for each command in dist/commands.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { cachePath, compile } from '../bin/program.js';
import { thirdPartyNotices } from './notices.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
/** The file of each command, by name and by alias. */
const commands = readdirSync(`${root}src/commands`)
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) => {
    const aliases =
      /^ {2}aliases: \[(.*)\]/m.exec(readFileSync(`${root}src/commands/${file}`, 'utf8'))?.[1].match(/[\w-]+/g) ?? [];
    return [basename(file, '.ts'), ...aliases].map((name) => ({ name, file }));
  });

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
        import command from './commands/${path}';
        runProgram(() => runCommand(command, process.argv.slice(3)));`,
    }));
  },
};

rmSync(`${root}dist`, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: [
    { in: 'src/cli/main.ts', out: 'main' },
    ...commands.map(({ name, file }) => ({ in: `command:${file}`, out: `commands/${name}` })),
  ],
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  // CommonJS starts several milliseconds sooner than a module does.
  format: 'cjs',
  banner: { js: "'use strict';" },
  // V8 builds the character sets of a \p{...} literal whenever it loads the file, but those of `new RegExp` only on use.
  supported: { 'dynamic-import': false, 'regexp-unicode-property-escapes': false },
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

// Parsing a bundle takes longer than the work on a small file does. The Node that built it can skip that.
for (const output of Object.keys(metafile.outputs)) {
  writeFileSync(cachePath(root + output), compile(root + output).createCachedData());
}
