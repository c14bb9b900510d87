// Builds the package's entry points. They share one bundle, so that a class is the same whichever it came through.
import { existsSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { bundle, root } from './bundler.mjs';
import { writeDeclarations } from './declarations.mjs';

const ENTRIES = ['index', 'http'].filter((name) => existsSync(`${root}src/${name}.ts`));

/** Returns the files that went into it. */
export async function buildLibrary() {
  const contents = ENTRIES.map((name) => `exports.${name} = () => require('./${name}.ts');`).join('\n');
  const { inputs } = await bundle({ stdin: { contents, resolveDir: `${root}src` }, outfile: 'dist/library.js' });
  const library = createRequire(import.meta.url)(`${root}dist/library.js`);
  for (const name of ENTRIES) {
    // Node finds the names that `import` may ask for by looking for assignments such as these.
    const lines = Object.keys(library[name]()).map((exported) => `exports.${exported} = entry.${exported};`);
    const head = ["'use strict';", `const entry = require('./library.js').${name}();`];
    writeFileSync(`${root}dist/${name}.js`, `${[...head, ...lines].join('\n')}\n`);
  }
  await writeDeclarations(ENTRIES);
  return Object.keys(inputs);
}
