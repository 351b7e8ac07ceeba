/** Sorts integers into numbered bins, keeping the order within each. */
export class Bins {
  private pairs = new Int32Array(1024);
  private length = 0;

  get size(): number {
    return this.length / 2;
  }

  add(bin: number, item: number): void {
    if (this.length === this.pairs.length) {
      const pairs = new Int32Array(2 * this.length);
      pairs.set(this.pairs);
      this.pairs = pairs;
    }
    this.pairs[this.length++] = bin;
    this.pairs[this.length++] = item;
  }

  /** The items of bin n are those from `starts[n]` up to `starts[n + 1]`. */
  sorted(binCount: number): { starts: Int32Array; items: Int32Array } {
    const { pairs, length } = this;
    const starts = new Int32Array(binCount + 1);
    for (let at = 0; at < length; at += 2) starts[pairs[at] + 1]++;
    for (let bin = 0; bin < binCount; bin++) starts[bin + 1] += starts[bin];
    const [next, items] = [starts.slice(), new Int32Array(length / 2)];
    for (let at = 0; at < length; at += 2) items[next[pairs[at]]++] = pairs[at + 1];
    return { starts, items };
  }
}
