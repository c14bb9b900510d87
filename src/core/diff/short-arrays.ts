import { equal } from '../value/equal.ts';
import { isScalar, type LazyArray } from '../value/value.ts';
import { alignItems, type Pairing } from './align.ts';

/** Two such arrays have at most 8^8 patterns of equal items, and in practice a handful. */
const MAX_LENGTH = 4;

/**
 * Aligns short arrays of scalars that have one length, such as the tags or coordinates of many records. Their pairing
 * depends only on which items are equal, so each such pattern is worked out once.
 */
export class ShortArrayAligner {
  private readonly pairings = new Map<number, Pairing>();

  /** Undefined for any other arrays. */
  align(before: LazyArray, after: LazyArray): Pairing | undefined {
    if (before.length !== after.length || before.length > MAX_LENGTH) return undefined;
    const items = before.concat(after);
    if (!items.every(isScalar)) return undefined;
    let pattern = 1;
    for (const item of items) {
      let first = 0;
      while (!equal(items[first], item)) first++;
      pattern = pattern * 2 * MAX_LENGTH + first;
    }
    const pairing = this.pairings.get(pattern) ?? alignItems(before, after);
    this.pairings.set(pattern, pairing);
    return pairing;
  }
}
