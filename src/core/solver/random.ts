/** Seeded random numbers from 32-bit integer arithmetic alone, which is the same on every machine. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = scramble(seed | 0) ^ scramble(~Math.floor(seed / 2 ** 32));
  }

  /** A whole number from `least` to `most`, both included. */
  between(least: number, most: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return least + Math.floor(((scramble(this.state) >>> 0) / 2 ** 32) * (most - least + 1));
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.between(0, items.length - 1)];
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const result = [...items];
    for (let last = result.length - 1; last > 0; last--) {
      const other = this.between(0, last);
      [result[last], result[other]] = [result[other], result[last]];
    }
    return result;
  }

  text(alphabet: string, length: number): string {
    return Array.from({ length }, () => this.pick(alphabet)).join('');
  }
}

/** The finishing step of MurmurHash3: each bit of the input affects every bit of the result. */
function scramble(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
