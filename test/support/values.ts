import fc from 'fast-check';
import { parseJson } from '../../src/core/formats/json/parse.ts';

/** Parse options that drop warnings. */
export const QUIET = { warn: () => {} };

/** The document in a JSON text. */
export function jsonDocument(text, name = 'test.json') {
  return parseJson({ name, bytes: Buffer.from(text) }, QUIET)[0];
}

/** The exact value of a JSON text. */
export function json(text) {
  return jsonDocument(text).value;
}

/** Checks a property with a fixed seed: `holds(runs, ...arbitraries, predicate)`. */
export function holds(numRuns, ...property) {
  fc.assert(fc.property(...property), {
    seed: Number(process.env.SEED ?? 20_190),
    numRuns: numRuns * Number(process.env.RUNS ?? 1),
  });
}
