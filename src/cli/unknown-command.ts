import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { nearest, quote } from '../core/diagnostics/words.ts';

/** What other tools, and the library, call the job of a command. */
const OTHER_NAMES: Readonly<Record<string, readonly string[]>> = {
  diff: ['compare'],
  set: ['edit', 'add', 'put', 'update'],
  delete: ['remove', 'rm', 'del', 'unset'],
  apply: ['patch', 'overlay'],
  query: ['select', 'find', 'search', 'filter', 'jsonpath'],
  'resolve or query': ['get', 'read'],
  'pretty-print': ['format', 'fmt', 'indent', 'beautify', 'prettify'],
  'pretty-print --to <format>': ['convert'],
  minify: ['compact'],
  validate: ['check', 'verify'],
  compat: ['breaking'],
  'build-schema': ['infer', 'schema'],
  'bundle --dereference': ['dereference', 'deref'],
  upgrade: ['migrate'],
  'gen-ts': ['gen-typescript', 'gen-types', 'types'],
  'gen-markdown': ['gen-md', 'gen-docs', 'docs'],
  'gen-csharp': ['gen-cs'],
  'gen-python': ['gen-py'],
  'gen-json': ['sample', 'example', 'fake'],
  serve: ['mock', 'proxy'],
  '--version': ['version', '-v', '-V'],
};

export function unknownCommand(word: string, names: readonly string[]): JsonKnifeError {
  return new JsonKnifeError(`there is no command ${quote(word)}`, { code: 'usage', hint: hintFor(word, names) });
}

function hintFor(word: string, names: readonly string[]): string {
  const meant =
    Object.keys(OTHER_NAMES).find((name) => OTHER_NAMES[name].includes(word)) ??
    nearest(word, names) ??
    names.find((name) => word.length > 2 && name.startsWith(word));
  if (meant) return `did you mean ${meant}?`;
  return /^-|[./]/.test(word) ? 'the command comes before files and flags; see json-cli --help' : 'see json-cli --help';
}
