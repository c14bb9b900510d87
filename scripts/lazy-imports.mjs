// Some modules name far more code than one run needs. This esbuild plugin turns each function that they import from such
// code into one that loads its module on the first call. The calls stay synchronous, and the type checker and the tests
// see ordinary code.
import { readFileSync } from 'node:fs';

/** For each importing file, the modules that it loads on demand. */
const LAZY_IMPORTS = [
  { file: /core[/\\]formats[/\\]table\.ts$/, from: /./ },
  { file: /core[/\\]validate[/\\]engine\.ts$/, from: /\/ajv\.ts/ },
  { file: /core[/\\]schema[/\\]document-store\.ts$/, from: /\/meta-schemas\.ts/ },
  { file: /codegen[/\\]markdown[/\\]language\.ts$/, from: /\/commonmark\.ts/ },
  { file: /codegen[/\\]typescript[/\\]language\.ts$/, from: /\/zod\// },
  { file: /codegen[/\\]operation-types\.ts$/, from: /\/description\.ts/ },
  { file: /api[/\\]review\.ts$/, from: /\/core\/review\// },
  { file: /api[/\\]edit\.ts$/, from: /\/filter\.ts|\/jq\// },
];

const FUNCTION_IMPORT = /^import \{([\w\s,]+)\} from ('[^']+');/gm;

function lazyFunctions(names, path) {
  const declare = (name) =>
    `let loaded_${name}; const ${name} = (...args) => (loaded_${name} ??= require(${path}).${name})(...args);`;
  return names
    .replace(/\btype \w+/g, '')
    .match(/\w+/g)
    .map(declare)
    .join(' ');
}

export const lazyImports = {
  name: 'lazy-imports',
  setup(bundler) {
    for (const { file, from } of LAZY_IMPORTS) {
      const rewrite = (statement, names, path) => (from.test(path) ? lazyFunctions(names, path) : statement);
      bundler.onLoad({ filter: file }, ({ path }) => ({
        contents: readFileSync(path, 'utf8').replace(FUNCTION_IMPORT, rewrite),
        loader: 'ts',
      }));
    }
  },
};
