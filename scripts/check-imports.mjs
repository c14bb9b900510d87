// Checks that imports point one way through the layers, and that only cli and io touch the outside world.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A layer may import from itself and from those after it. */
const LAYERS = [
  'cli',
  'commands',
  'codegen',
  'compat',
  'sample',
  'infer',
  'validate',
  'schema',
  'edit',
  'patch',
  'diff',
  'io',
  'formats',
  'value',
  'report',
];
const OUTSIDE_LAYERS = new Set(['cli', 'io']);
const PURE_BUILT_INS = new Set(['node:buffer', 'node:path', 'node:url', 'node:util', 'node:vm', 'node:crypto']);
const IMPORT = /^(?:import|export)\b[^;'"`]*?['"]([^'"]+)['"]|\bimport\('([^']+)'\)/gm;
const OUTSIDE_GLOBAL = /(?<![\w.'"`])(?:process\.[a-z]\w*|console\.[a-z]\w*|fetch\()/;

const source = resolve(process.argv[2] ?? fileURLToPath(new URL('../src', import.meta.url)));

function layerOf(path) {
  const [first, second] = relative(source, path).split(sep);
  return first === 'core' ? second : first;
}

function* problemsIn(path) {
  const layer = layerOf(path);
  const text = readFileSync(path, 'utf8');
  if (!LAYERS.includes(layer)) yield 'is in no known layer';
  for (const match of text.matchAll(IMPORT)) {
    const target = match[1] ?? match[2];
    if (target.startsWith('.') && target.endsWith('.ts')) {
      const other = layerOf(resolve(dirname(path), target));
      if (LAYERS.indexOf(other) < LAYERS.indexOf(layer)) yield `imports ${target}, but ${other} lies above ${layer}`;
    } else if (target.startsWith('node:') && !PURE_BUILT_INS.has(target) && !OUTSIDE_LAYERS.has(layer)) {
      yield `imports ${target}, which only cli and io may`;
    }
  }
  const global = OUTSIDE_LAYERS.has(layer) ? null : OUTSIDE_GLOBAL.exec(text);
  if (global) yield `uses ${global[0]}, which only cli and io may`;
}

const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith('.ts'));
const problems = files.flatMap((file) => [...problemsIn(join(source, file))].map((problem) => `${file} ${problem}`));
console.log(problems.length > 0 ? problems.join('\n') : `Imports of ${files.length} files follow the layers.`);
process.exitCode = problems.length > 0 ? 1 : 0;
