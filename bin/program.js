// Compiles a bundle from dist, for the launcher to run and for the build to cache.
const { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync } = require('node:fs');
const { Script } = require('node:vm');

/**
 * The programs in dist/commands. Commands that run mostly the same code share one, which keeps the package small. The
 * others run for long enough that starting dist/main.js costs them little.
 */
const PROGRAMS = {
  read: ['minify', 'pretty-print', 'query', 'resolve', 'resolve-pos'],
  edit: ['set', 'delete', 'replace', 'apply', 'rearrange', 'merge'],
  diff: ['diff', 'diff-info'],
  jq: ['jq'],
  validate: ['validate', 'validate-schema'],
  schemas: ['build-schema', 'bundle', 'upgrade', 'lint', 'compat', 'gen-json'],
  types: ['gen-ts', 'gen-jsdoc', 'gen-go'],
  generators: ['gen-java', 'gen-csharp', 'gen-python', 'gen-php', 'gen-markdown'],
};

function programOf(command) {
  return Object.keys(PROGRAMS).find((program) => PROGRAMS[program].includes(command));
}

/** V8 does not check a cache closely enough to survive one from another build of Node, so its name says whose it is. */
function cachePath(bundle) {
  return `${bundle}.${process.version}-${process.platform}-${process.arch}.cache`;
}

function readIfThere(path) {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

const [OPENING, CLOSING] = ['(function (require, __filename) {', '\n})'];

/** The bundle is read straight into its wrapper, as joining strings of this size would add a millisecond or two. */
function readWrapped(bundle) {
  const descriptor = openSync(bundle, 'r');
  const end = OPENING.length + fstatSync(descriptor).size;
  const bytes = Buffer.allocUnsafeSlow(end + CLOSING.length);
  let at = bytes.write(OPENING);
  for (let length = 1; length > 0 && at < end; at += length) length = readSync(descriptor, bytes, at, end - at, null);
  closeSync(descriptor);
  return bytes.toString('latin1', 0, at + bytes.write(CLOSING, at));
}

/** The bundle, which is ASCII, as a script whose value is a function of `require` and `__filename`, or undefined if there is none. */
function compile(bundle) {
  if (!existsSync(bundle)) return undefined;
  return new Script(readWrapped(bundle), { filename: bundle, cachedData: readIfThere(cachePath(bundle)) });
}

module.exports = { PROGRAMS, cachePath, compile, programOf };
