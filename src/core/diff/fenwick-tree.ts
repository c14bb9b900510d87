/** A row of cells, each filled or clear, that counts the filled ones before any cell in O(log n). */
export class FenwickTree {
  private readonly sums: Int32Array;

  constructor(size: number) {
    this.sums = new Int32Array(size + 1);
  }

  fill(cell: number): void {
    this.change(cell, 1);
  }

  clear(cell: number): void {
    this.change(cell, -1);
  }

  filledBefore(cell: number): number {
    let count = 0;
    for (let node = cell; node > 0; node -= node & -node) count += this.sums[node];
    return count;
  }

  private change(cell: number, amount: number): void {
    for (let node = cell + 1; node < this.sums.length; node += node & -node) this.sums[node] += amount;
  }
}
