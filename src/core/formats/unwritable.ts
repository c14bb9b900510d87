import { JsonKnifeError } from '../diagnostics/error.ts';
import type { Source } from '../diagnostics/source.ts';
import { numberText } from '../value/number.ts';
import { describePointer, findPath, formatPointer } from '../value/pointer.ts';
import type { LazyValue, Scalar } from '../value/value.ts';
import { isNumber } from '../value/value.ts';
import { type Document, placeOf } from './document.ts';

/** A value that the output format cannot hold. */
export class UnwritableValue extends JsonKnifeError {
  constructor(
    readonly value: Scalar,
    reason: string,
  ) {
    super(reason, { code: 'unrepresentable' });
  }

  /** The failure that names the value's pointer: in the input that it came from, or else in what was being written. */
  located(written: LazyValue, origins: readonly Document<LazyValue>[]): JsonKnifeError {
    for (const origin of origins) {
      const path = this.pathIn(origin.value);
      if (path)
        return new JsonKnifeError(`${describePointer(path)}: ${this.message}`, {
          code: this.code,
          pointer: formatPointer(path),
          place: placeOf(origin, path, 'value'),
        });
    }
    const path = this.pathIn(written);
    return path
      ? new JsonKnifeError(`${describePointer(path)}: ${this.message}`, {
          code: this.code,
          pointer: formatPointer(path),
        })
      : this;
  }

  /** Numbers go by spelling, as each opening of a deferred container makes new ones. */
  private pathIn(root: LazyValue): string[] | undefined {
    const { value } = this;
    return findPath(root, (other) =>
      isNumber(value) && isNumber(other) ? numberText(value) === numberText(other) : other === value,
    );
  }
}

export function wouldDropComment(source: Source, offset: number): JsonKnifeError {
  return new JsonKnifeError('minifying in place would drop this comment, so the file is left as it is', {
    code: 'unrepresentable',
    place: source.place(offset),
    hint: 'to drop the comments, name the file with --output instead',
  });
}
