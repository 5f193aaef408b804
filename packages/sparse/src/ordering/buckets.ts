/** A priority queue of items 0 .. size − 1 with small whole keys: least key first, and the latest among equals. */
export class Buckets {
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  /** −1 for an item that is not in the queue. */
  readonly keys: Int32Array;
  private least = 0;
  private count = 0;

  constructor(size: number, largestKey: number) {
    this.heads = new Int32Array(largestKey + 1).fill(-1);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
    this.keys = new Int32Array(size).fill(-1);
  }

  insert(item: number, key: number): void {
    const head = this.heads[key];
    this.next[item] = head;
    this.previous[item] = -1;
    if (head >= 0) this.previous[head] = item;
    this.heads[key] = item;
    this.keys[item] = key;
    if (this.count++ === 0 || key < this.least) this.least = key;
  }

  /** Does nothing to an item that is not in the queue. */
  remove(item: number): void {
    const key = this.keys[item];
    if (key < 0) return;
    const before = this.previous[item];
    const after = this.next[item];
    if (before >= 0) this.next[before] = after;
    else this.heads[key] = after;
    if (after >= 0) this.previous[after] = before;
    this.keys[item] = -1;
    this.count--;
  }

  /** Takes out the first item, or returns −1. */
  pop(): number {
    if (this.count === 0) return -1;
    while (this.heads[this.least] < 0) this.least++;
    const item = this.heads[this.least];
    this.remove(item);
    return item;
  }
}
