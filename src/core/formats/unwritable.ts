import { Failure, type Place } from '../report/failure.ts';
import { describePointer, findPath } from '../value/pointer.ts';
import type { LazyValue, Scalar } from '../value/value.ts';

/** A value that the output format cannot hold. */
export class Unwritable extends Failure {
  constructor(
    readonly value: Scalar,
    private readonly reason: string,
  ) {
    super(reason);
  }

  pathIn(root: LazyValue): string[] | undefined {
    return findPath(root, (value) => Object.is(value, this.value));
  }

  /** The failure that names the value's pointer within what was being written. */
  within(root: LazyValue, place?: Place): Failure {
    const path = this.pathIn(root);
    return new Failure(path ? `${describePointer(path)}: ${this.reason}` : this.reason, { place });
  }
}
