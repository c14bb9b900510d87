import { JsonKnifeError } from '../../diagnostics/error.ts';
import { nearest, quote } from '../../diagnostics/words.ts';
import { type Document, placeOf } from '../../formats/document.ts';
import { formatPointer, type Path } from '../../value/pointer.ts';
import { isArray, isObject } from '../../value/value.ts';
import type { PatternGroup } from './file-patterns.ts';

/** In place of a schema, it says that the files have none. */
export const NO_SCHEMA = 'none';

const GLOB = { type: 'string', minLength: 1 };

/** The member `schemas`, for the published schema of the configuration file. */
export const SCHEMAS_MEMBER = {
  description: `For validate --auto: the globs that each schema (a path or a URL) applies to. The key "${NO_SCHEMA}" lists the files that have no schema`,
  type: 'object',
  additionalProperties: { type: ['string', 'array'], minLength: 1, items: GLOB },
};

/** Reads `schemas` of a configuration file. The targets are its keys. */
export function readSchemasMember(document: Document): PatternGroup<string>[] {
  const fail = (message: string, path: Path, hint?: string): JsonKnifeError =>
    new JsonKnifeError(message, {
      code: 'invalid-input',
      place: placeOf(document, path),
      pointer: formatPointer(path),
      hint,
    });
  const root = document.value ?? new Map();
  if (!isObject(root)) throw fail('the configuration must be an object', []);
  const typo = root.has('schemas')
    ? undefined
    : nearest(
        'schemas',
        [...root.keys()].filter((key) => key !== '$schema'),
      );
  if (typo !== undefined) throw fail(`the configuration has no ${quote(typo)}`, [typo], 'did you mean "schemas"?');
  const schemas = root.get('schemas') ?? new Map();
  const example = 'for example {"deploy.schema.json": ["deploy/*.yaml"]}';
  if (!isObject(schemas))
    throw fail('"schemas" must be an object that gives each schema its globs', ['schemas'], example);
  return Array.from(schemas, ([target, written]) => {
    const patterns = isArray(written) ? written : [written];
    if (patterns.every((pattern) => typeof pattern === 'string' && pattern !== ''))
      return { target, patterns: patterns as string[] };
    throw fail('this must be a glob or a list of globs', ['schemas', target], example);
  });
}
