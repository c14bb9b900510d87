import { JsonKnifeError } from '../../diagnostics/error.ts';
import type { Source } from '../../diagnostics/source.ts';
import { TOO_DEEP } from '../../value/value.ts';
import { refusedAsStrict } from '../document.ts';

/** A mistake at an offset of the bytes being scanned. */
export class JsonSyntaxError extends Error {
  constructor(
    readonly offset: number,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** Something that is a mistake only when reading is strict. */
export class StrictRefusal extends JsonSyntaxError {}

/** Gives a syntax error its place; any other error passes through. */
export function locateError(error: unknown, source: Source): unknown {
  if (!(error instanceof JsonSyntaxError)) return error;
  const place = source.place(error.offset);
  if (error instanceof StrictRefusal) return refusedAsStrict(error.message, place, 'syntax');
  return new JsonKnifeError(error.message, {
    code: error.message === TOO_DEEP ? 'limit' : 'syntax',
    place,
    hint: error.hint,
  });
}
