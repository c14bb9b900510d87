// Compiles a bundle from dist, for the launcher to run and for the build to cache.
const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');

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

/** The bundle, which is ASCII, as a script whose value is a function of `require` and `__filename`, or undefined if there is none. */
function compile(bundle) {
  const source = readIfThere(bundle);
  if (!source) return undefined;
  const cachedData = readIfThere(cachePath(bundle));
  return new Script(`(function (require, __filename) {${source.toString('latin1')}\n})`, {
    filename: bundle,
    cachedData,
  });
}

module.exports = { cachePath, compile };
