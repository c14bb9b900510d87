// The fast way to a verdict. It reads text with `JSON.parse` and keeps no positions, so whatever it does not pass is
// read again exactly.
import { parsePlain } from '../formats/json/plain.ts';
import type { SchemaNode } from '../schema/node.ts';
import type { Validator } from './validator.ts';

/** Only the exact parser can tell, or the document gets a note. */
export const UNDECIDED = 0;
export const PASSES = 1;
export const FAILS = 2;

/** One of the three for each JSON text. `readings` are those of `DocumentChecker.readingsOf`. */
export function screenTexts(
  validator: Validator,
  [schema, otherReading]: readonly SchemaNode[],
  texts: readonly string[],
  expectedMilliseconds = 0,
): Uint8Array {
  return validator.patterns.batchOnDemand(() => {
    const verdicts = new Uint8Array(texts.length);
    for (let at = 0; at < texts.length; at++) {
      const data = parsePlain(texts[at]);
      if (data === undefined) continue;
      if (!validator.acceptsPlain(schema, data)) verdicts[at] = FAILS;
      else if (!otherReading || validator.acceptsPlain(otherReading, data)) verdicts[at] = PASSES;
    }
    return verdicts;
  }, expectedMilliseconds);
}
