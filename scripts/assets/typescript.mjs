// The TypeScript compiler with its standard library, for gen-schema and gen-openapi, and for handlers in TypeScript.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, constants } from 'node:zlib';
import { transform } from 'esbuild';

const LIBRARY = 'node_modules/typescript-compiler/lib';

/** The comments of the standard library are most of its text, and no schema is made from them. */
const DOC_COMMENT = /^[ \t]*\/\*\*(?:[^*]|\*(?!\/))*\*\/\r?\n/gm;

const UNPACK = `const text = require('node:zlib').brotliDecompressSync(require('node:fs').readFileSync(__filename + '.br')).toString();`;
const RUN = `const names = ['module', 'exports', 'require', '__filename', '__dirname'];
require('node:vm').compileFunction(text, names, { filename: __filename })(module, exports, require, __filename, __dirname);`;

/** Writes a text packed, with a module that unpacks it for `use`. Unpacking takes a small part of the time that parsing does. */
function writePacked(path, text, use) {
  writeFileSync(`${path}.br`, brotliCompressSync(text, { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } }));
  writeFileSync(path, `${UNPACK}\n${use}\n`);
}

export default async function copyCompiler({ root, folder }) {
  const read = (file) => readFileSync(join(root, LIBRARY, file), 'utf8');
  const names = readdirSync(join(root, LIBRARY)).filter((name) => /^lib\..*d\.ts$/.test(name));
  const declarations = JSON.stringify(names.map((name) => [name, read(name).replace(DOC_COMMENT, '')]));
  writePacked(join(folder, 'standard-library.js'), declarations, 'module.exports = new Map(JSON.parse(text));');
  writePacked(join(folder, 'typescript.js'), (await transform(read('typescript.js'), { minify: true })).code, RUN);
  for (const file of readdirSync(join(root, 'src/node/projects/module-loader'))) {
    copyFileSync(join(root, 'src/node/projects/module-loader', file), join(folder, file));
  }
  return [`${LIBRARY}/typescript.js`];
}
