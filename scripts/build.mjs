// Builds dist: main.js, which holds every command, one small program for each command, the library, and the assets.
// With names as arguments (commands, `main`, `library`) it rebuilds only those, which is quicker while working on them.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { buildLibrary } from './build-library.mjs';
import { bundle, root } from './bundler.mjs';
import { writeCodeCaches } from './code-cache.mjs';
import { thirdPartyNotices } from './notices.mjs';

const filesIn = (folder) => (existsSync(root + folder) ? readdirSync(root + folder) : []);
const chosen = process.argv.slice(2);
const isWanted = (name) => chosen.length === 0 || chosen.includes(name);

/** The file of each command, by name and by alias. */
const commands = filesIn('src/commands')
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

if (chosen.length === 0) rmSync(`${root}dist`, { recursive: true, force: true });
const programs = await bundle({
  entryPoints: [
    { in: 'src/cli/main.ts', out: 'main' },
    ...commands.map(({ name, file }) => ({ in: `command:${file}`, out: `commands/${name}` })),
    ...filesIn('src/workers').map((file) => ({ in: `src/workers/${file}`, out: `workers/${basename(file, '.ts')}` })),
  ].filter(({ out }) => isWanted(basename(out))),
  outdir: 'dist',
  minifyWhitespace: true,
  minifySyntax: true,
  // Names are kept on request, for profiling.
  minifyIdentifiers: !process.env.JSON_CLI_DEBUG,
  plugins: [commandEntries],
});
const inputs = Object.keys(programs.inputs);

// Each step in scripts/assets writes dist/assets/<its name>, and returns the files that it took from packages.
for (const file of filesIn('scripts/assets')) {
  const folder = `${root}dist/assets/${basename(file, '.mjs')}`;
  if (chosen.length > 0 && existsSync(folder)) continue;
  mkdirSync(folder, { recursive: true });
  inputs.push(...(await (await import(`./assets/${file}`)).default({ root, folder })));
}

await writeCodeCaches(Object.keys(programs.outputs).map((output) => root + output));

if (isWanted('library')) inputs.push(...(await buildLibrary()));
if (chosen.length === 0) writeFileSync(`${root}dist/THIRD-PARTY-NOTICES.txt`, thirdPartyNotices(root, inputs));
