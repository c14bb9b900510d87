import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { shorten } from '../../core/diagnostics/words.ts';
import { parseJsonValue } from '../../core/formats/json/parse.ts';
import type { Value } from '../../core/value/value.ts';
import { warn } from '../../node/messages.ts';

/** The value of an argument that holds JSON text. */
export function jsonArgument(name: string, text: string, strict: boolean, alternative?: string): Value {
  try {
    return parseJsonValue(text, `<${name}>`, { strict, warn });
  } catch (error) {
    if (!(error instanceof JsonKnifeError) || /^\s*[[{"]/.test(text)) throw error;
    const hint = `<${name}> is JSON, so text needs quotes that the shell keeps: '${JSON.stringify(shorten(text, 40))}'`;
    throw new JsonKnifeError(error.message, {
      code: error.code,
      place: error.place,
      hint: alternative ? `${hint}, ${alternative}` : hint,
    });
  }
}
