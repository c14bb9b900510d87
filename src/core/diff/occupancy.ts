/** A row of slots that counts the filled ones before any slot in O(log n): a Fenwick tree. */
export class Occupancy {
  private readonly sums: Int32Array;

  constructor(size: number) {
    this.sums = new Int32Array(size + 1);
  }

  fill(slot: number): void {
    this.change(slot, 1);
  }

  vacate(slot: number): void {
    this.change(slot, -1);
  }

  filledBefore(slot: number): number {
    let count = 0;
    for (let node = slot; node > 0; node -= node & -node) count += this.sums[node];
    return count;
  }

  private change(slot: number, amount: number): void {
    for (let node = slot + 1; node < this.sums.length; node += node & -node) this.sums[node] += amount;
  }
}
