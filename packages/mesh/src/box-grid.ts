import type { Extent } from "./geometry";

const ENTRIES_PER_BOX = 12;

/** A uniform grid that lists, in each cell and in their given order, the boxes that reach it. */
export class BoxGrid {
  readonly starts: Int32Array;
  readonly entries: Int32Array;
  readonly memberCount: number;
  private readonly bounds: Extent;
  private columns: number;
  private rows: number;
  private scaleX = 0;
  private scaleY = 0;

  /** `boxes` holds minX, minY, maxX, maxY. The grid is coarser than asked where long boxes would fill the memory. */
  constructor(boxes: Float64Array, members: Int32Array, bounds: Extent, columns: number, rows: number) {
    this.bounds = bounds;
    this.memberCount = members.length;
    this.columns = columns;
    this.rows = rows;
    while (this.measure(boxes, members) > ENTRIES_PER_BOX * members.length) {
      this.columns = Math.ceil(this.columns / 2);
      this.rows = Math.ceil(this.rows / 2);
    }
    const cells = this.columns * this.rows;
    const starts = new Int32Array(cells + 1);
    this.scatter(boxes, members, starts);
    for (let cell = 0; cell < cells; cell++) starts[cell + 1] += starts[cell];
    this.entries = new Int32Array(starts[cells]);
    this.scatter(boxes, members, starts, this.entries);
    this.starts = starts;
  }

  /** The nearest cell, for a point beyond the bounds. */
  cellAt(x: number, y: number): number {
    return this.row(y) * this.columns + this.column(x);
  }

  cellBounds(cell: number): Extent {
    const minX = this.bounds.minX + (cell % this.columns) / this.scaleX;
    const minY = this.bounds.minY + Math.floor(cell / this.columns) / this.scaleY;
    return { minX, minY, maxX: minX + 1 / this.scaleX, maxY: minY + 1 / this.scaleY };
  }

  private column(x: number): number {
    return Math.max(0, Math.min(this.columns - 1, (x - this.bounds.minX) * this.scaleX)) | 0;
  }

  private row(y: number): number {
    return Math.max(0, Math.min(this.rows - 1, (y - this.bounds.minY) * this.scaleY)) | 0;
  }

  private measure(boxes: Float64Array, members: Int32Array): number {
    this.scaleX = this.columns / (this.bounds.maxX - this.bounds.minX);
    this.scaleY = this.rows / (this.bounds.maxY - this.bounds.minY);
    let total = 0;
    for (let i = 0; i < members.length; i++) {
      const at = 4 * members[i];
      const width = this.column(boxes[at + 2]) - this.column(boxes[at]) + 1;
      total += width * (this.row(boxes[at + 3]) - this.row(boxes[at + 1]) + 1);
    }
    return total;
  }

  /** Counts each cell's boxes or, given `entries`, files them backwards from each cell's end. */
  private scatter(boxes: Float64Array, members: Int32Array, starts: Int32Array, entries?: Int32Array): void {
    for (let i = members.length - 1; i >= 0; i--) {
      const at = 4 * members[i];
      const first = this.column(boxes[at]);
      const last = this.column(boxes[at + 2]);
      for (let row = this.row(boxes[at + 1]), top = this.row(boxes[at + 3]); row <= top; row++)
        for (let cell = row * this.columns + first; cell <= row * this.columns + last; cell++)
          if (entries) entries[--starts[cell]] = members[i];
          else starts[cell]++;
    }
  }
}

/** About `cells` cells, as square as the bounds allow. */
export function squareGrid(boxes: Float64Array, members: Int32Array, bounds: Extent, cells: number): BoxGrid {
  const aspect = (bounds.maxX - bounds.minX) / (bounds.maxY - bounds.minY) || 1;
  const columns = Math.max(1, Math.round(Math.min(cells, Math.sqrt(cells * aspect))));
  return new BoxGrid(boxes, members, bounds, columns, Math.max(1, Math.round(cells / columns)));
}

export function countTo(count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let i = 0; i < count; i++) indices[i] = i;
  return indices;
}
