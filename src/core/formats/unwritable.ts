import { JsonKnifeError, type Place } from '../diagnostics/error.ts';
import type { Source } from '../diagnostics/source.ts';
import { numberText } from '../value/number.ts';
import { describePointer, formatPointer, type Path } from '../value/pointer.ts';
import type { LazyValue, Scalar } from '../value/value.ts';
import { isNumber, isScalar, open } from '../value/value.ts';
import { type Document, placeOf } from './document.ts';

/** A value that the output format cannot hold. */
export class UnwritableValue extends JsonKnifeError {
  constructor(
    readonly value: Scalar,
    reason: string,
  ) {
    super(reason, { code: 'unrepresentable' });
  }

  /**
   * The failure that names the value's pointer: in the input that it came from, or else in what was being written,
   * which is for `file` if that is given.
   */
  located(written: LazyValue, origins: readonly Document<LazyValue>[], file?: string): JsonKnifeError {
    const ownPath = this.pathsIn(written).next().value;
    const failure = (path: Path, place: Place | undefined): JsonKnifeError =>
      new JsonKnifeError(`${describePointer(path)}: ${this.message}`, {
        code: this.code,
        pointer: formatPointer(path),
        place,
      });
    // An input may have several such values, and one with the same key is the likeliest to be the one.
    for (const key of new Set([ownPath?.at(-1), undefined])) {
      for (const origin of origins) {
        for (const path of this.pathsIn(origin.value)) {
          if (key === undefined || path.at(-1) === key) return failure(path, placeOf(origin, path, 'value'));
        }
      }
    }
    return ownPath ? failure(ownPath, file === undefined ? undefined : { file }) : this;
  }

  /** Numbers go by spelling, as each opening of a deferred container makes new ones. */
  private *pathsIn(lazy: LazyValue, path: Path = []): Generator<Path, undefined> {
    const [other, { value }] = [open(lazy), this];
    if (!isScalar(other)) {
      for (const [key, member] of other.entries()) yield* this.pathsIn(member, [...path, String(key)]);
    } else if (isNumber(value) && isNumber(other) ? numberText(value) === numberText(other) : other === value)
      yield path;
  }
}

export function wouldDropComment(source: Source, offset: number): JsonKnifeError {
  return new JsonKnifeError('minifying in place would drop this comment, so the file is left as it is', {
    code: 'unrepresentable',
    place: source.place(offset),
    hint: 'to drop the comments, name the file with --output instead',
  });
}
