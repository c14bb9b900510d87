// How esbuild bundles the source, for the commands and the library alike.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { lazyImports } from './lazy-imports.mjs';

export const root = fileURLToPath(new URL('..', import.meta.url));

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

/** Gives esbuild's list of the files that went in and came out. */
export async function bundle({ plugins = [], ...options }) {
  const { metafile } = await build({
    absWorkingDir: root,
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
    mainFields: ['module', 'main'],
    plugins: [rawImports, lazyImports, ...plugins],
    metafile: true,
    legalComments: 'none',
    logLevel: 'warning',
    ...options,
  });
  return metafile;
}
