// The format table names the reader, writer and editor of every format, and a run needs few of them. This esbuild
// plugin turns each function that the table imports into one that loads its module on the first call. The calls stay
// synchronous, and the table is ordinary code to the type checker and the tests.
import { readFileSync } from 'node:fs';

const FUNCTION_IMPORT = /^import \{([\w\s,]+)\} from ('[^']+');/gm;

function lazyFunctions(_statement, names, path) {
  const declare = (name) =>
    `let loaded_${name}; const ${name} = (...args) => (loaded_${name} ??= require(${path}).${name})(...args);`;
  return names.match(/\w+/g).map(declare).join(' ');
}

export const lazyImports = {
  name: 'lazy-imports',
  setup(bundler) {
    bundler.onLoad({ filter: /core[/\\]formats[/\\]table\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(FUNCTION_IMPORT, lazyFunctions),
      loader: 'ts',
    }));
  },
};
