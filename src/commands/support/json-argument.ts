import { parseJsonValue } from '../../core/formats/json/parse.ts';
import { warn } from '../../core/io/messages.ts';
import { Failure } from '../../core/report/failure.ts';
import { shorten } from '../../core/report/words.ts';
import type { Value } from '../../core/value/value.ts';

/** The value of an argument that holds JSON text. */
export function jsonArgument(name: string, text: string, strict: boolean, alternative?: string): Value {
  try {
    return parseJsonValue(text, `<${name}>`, { strict, warn });
  } catch (error) {
    if (!(error instanceof Failure) || /^\s*[[{"]/.test(text)) throw error;
    const hint = `<${name}> is JSON, so text needs quotes that the shell keeps: '${JSON.stringify(shorten(text, 40))}'`;
    throw new Failure(error.message, { place: error.place, hint: alternative ? `${hint}, ${alternative}` : hint });
  }
}
