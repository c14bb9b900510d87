// How esbuild bundles the source, for the commands and the library alike.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { lazyImports } from './lazy-imports.mjs';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** `import text from './file.go?raw'` gives the file's text, as it does in the tests. */
export const rawImports = {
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

export const COMMON_OPTIONS = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  // V8 builds the character sets of a \p{...} literal whenever it loads the file, but those of `new RegExp` only on use.
  supported: { 'regexp-unicode-property-escapes': false },
  mainFields: ['module', 'main'],
  minifyWhitespace: true,
  minifySyntax: true,
  metafile: true,
  legalComments: 'none',
  logLevel: 'warning',
};

/** Writes CommonJS bundles, and gives esbuild's list of the files that went in and came out. */
export async function bundle({ plugins = [], ...options }) {
  const { metafile } = await build({
    ...COMMON_OPTIONS,
    // CommonJS starts several milliseconds sooner than a module does.
    format: 'cjs',
    banner: { js: "'use strict';" },
    supported: { ...COMMON_OPTIONS.supported, 'dynamic-import': false },
    define: { 'import.meta.url': 'importMeta.url' },
    inject: ['scripts/import-meta.mjs'],
    plugins: [rawImports, lazyImports, ...plugins],
    ...options,
  });
  return metafile;
}
