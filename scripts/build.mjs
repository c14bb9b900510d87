// Bundles dist/main.js, which holds every command, and one small program for each command in dist/commands.
// With command names as arguments it rebuilds only those programs, which is quicker while working on them.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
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

/** `import text from './file.go?raw'` gives the file's text, as it does in the tests. */
const rawImports = {
  name: 'raw-imports',
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\?raw$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path.slice(0, -'?raw'.length)),
      namespace: 'raw',
    }));
    bundler.onLoad({ filter: /.*/, namespace: 'raw' }, ({ path }) => ({
      contents: readFileSync(path),
      loader: 'text',
    }));
  },
};

const filesIn = (folder) => (existsSync(root + folder) ? readdirSync(root + folder) : []);
const chosen = process.argv.slice(2);
const isWanted = (name) => chosen.length === 0 || chosen.includes(name);

if (chosen.length === 0) rmSync(`${root}dist`, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: [
    { in: 'src/cli/main.ts', out: 'main' },
    ...commands.map(({ name, file }) => ({ in: `command:${file}`, out: `commands/${name}` })),
    ...filesIn('src/workers').map((file) => ({ in: `src/workers/${file}`, out: `workers/${basename(file, '.ts')}` })),
  ].filter(({ out }) => isWanted(basename(out))),
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  // CommonJS starts several milliseconds sooner than a module does.
  format: 'cjs',
  banner: { js: "'use strict';" },
  // V8 builds the character sets of a \p{...} literal whenever it loads the file, but those of `new RegExp` only on use.
  supported: { 'dynamic-import': false, 'regexp-unicode-property-escapes': false },
  define: { 'import.meta.url': 'importMetaUrl' },
  inject: ['scripts/import-meta.mjs'],
  loader: { '.php': 'text' },
  mainFields: ['module', 'main'],
  minifyWhitespace: true,
  minifySyntax: true,
  // Names are kept on request, for profiling.
  minifyIdentifiers: !process.env.JSON_CLI_DEBUG,
  plugins: [commandEntries, rawImports],
  metafile: true,
  legalComments: 'none',
  logLevel: 'warning',
});

// Each step in scripts/assets writes dist/assets/<its name>, and returns the files that it took from packages.
const inputs = Object.keys(metafile.inputs);
for (const file of filesIn('scripts/assets')) {
  const folder = `${root}dist/assets/${basename(file, '.mjs')}`;
  if (chosen.length > 0 && existsSync(folder)) continue;
  mkdirSync(folder, { recursive: true });
  inputs.push(...(await (await import(`./assets/${file}`)).default({ root, folder })));
}
writeFileSync(`${root}dist/THIRD-PARTY-NOTICES.txt`, thirdPartyNotices(root, inputs));

// Parsing a bundle takes longer than the work on a small file does. The Node that built it can skip that.
for (const output of Object.keys(metafile.outputs)) {
  writeFileSync(cachePath(root + output), compile(root + output).createCachedData());
}
