// iconv-lite with its tables, which only a run that names an encoding loads.
import { build } from 'esbuild';

export default async function encodings({ root, folder }) {
  const { metafile } = await build({
    absWorkingDir: root,
    stdin: { contents: "module.exports = require('iconv-lite');", resolveDir: root },
    outfile: `${folder}/iconv.js`,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    charset: 'utf8',
    minify: true,
    metafile: true,
    legalComments: 'none',
    logLevel: 'warning',
  });
  return Object.keys(metafile.inputs).filter((path) => path.includes('node_modules'));
}
