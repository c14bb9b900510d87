import { equal } from './equal.ts';
import { hashValue } from './hash.ts';
import type { LazyValue } from './value.ts';

/** Numbers values from 0 in order of appearance, giving equal values the same number. */
export class Interner {
  private readonly values: LazyValue[] = [];
  private readonly latestByHash = new Map<number, number>();
  private readonly earlierWithHash: number[] = [];

  get size(): number {
    return this.values.length;
  }

  idOf(value: LazyValue): number {
    const hash = hashValue(value);
    const latest = this.latestByHash.get(hash) ?? -1;
    for (let id = latest; id >= 0; id = this.earlierWithHash[id]) {
      if (equal(this.values[id], value)) return id;
    }
    this.latestByHash.set(hash, this.values.length);
    this.earlierWithHash.push(latest);
    return this.values.push(value) - 1;
  }
}
