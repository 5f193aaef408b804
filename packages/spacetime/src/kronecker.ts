import type { SparsePattern } from "@anisofield/core";
import type { Link } from "./chain";

/** The lower triangle of T ⊗ Q. */
export interface Kronecker {
  readonly pattern: SparsePattern;
  fill(links: readonly Link[], spatial: Float64Array, out: Float64Array): void;
  /**
   * For a symmetric M on the pattern: tr(M_ab Q) for each link, doubled off the diagonal. It also writes the symmetric
   * Σ T_ab M_ab to `weighted`, on the pattern of Q.
   */
  contract(links: readonly Link[], spatial: Float64Array, moments: Float64Array, weighted: Float64Array): number[];
}

/** Both triangles by columns, with each entry's place in the lower one. */
function mirror({ size, columnStarts, rows }: SparsePattern) {
  const starts = new Int32Array(size + 1);
  for (let j = 0; j < size; j++) {
    starts[j + 1] += columnStarts[j + 1] - columnStarts[j];
    for (let e = columnStarts[j] + 1; e < columnStarts[j + 1]; e++) starts[rows[e] + 1]++;
  }
  for (let j = 0; j < size; j++) starts[j + 1] += starts[j];
  const next = starts.slice();
  const [all, sources] = [new Int32Array(starts[size]), new Int32Array(starts[size])];
  const diagonals = new Int32Array(size);
  for (let j = 0; j < size; j++) {
    diagonals[j] = next[j];
    for (let e = columnStarts[j]; e < columnStarts[j + 1]; e++) {
      all[next[j]] = rows[e];
      sources[next[j]++] = e;
      if (rows[e] === j) continue;
      all[next[rows[e]]] = j;
      sources[next[rows[e]]++] = e;
    }
  }
  return { starts, diagonals, rows: all, sources };
}

export function createKronecker(shape: readonly Link[], inner: SparsePattern): Kronecker {
  const { size } = inner;
  const { starts, diagonals, rows: innerRows, sources } = mirror(inner);
  const layers = shape[shape.length - 1].column + 1;
  const ofColumn: number[][] = Array.from({ length: layers }, () => []);
  shape.forEach(({ column }, l) => ofColumn[column].push(l));

  /** Visits, in the pattern's order, each run of entries that one link makes in one column. */
  function eachRun(visit: (link: number, column: number, first: number, end: number, place: number) => void): void {
    let place = 0;
    for (const list of ofColumn) {
      for (let j = 0; j < size; j++) {
        for (const l of list) {
          const first = shape[l].row === shape[l].column ? diagonals[j] : starts[j];
          visit(l, j, first, starts[j + 1], place);
          place += starts[j + 1] - first;
        }
      }
    }
  }

  const columnStarts = new Int32Array(layers * size + 1);
  const rows = new Int32Array(layers * inner.rows.length + (shape.length - layers) * innerRows.length);
  eachRun((l, j, first, end, place) => {
    const offset = shape[l].row * size;
    for (let e = first; e < end; e++) rows[place++] = offset + innerRows[e];
    columnStarts[shape[l].column * size + j + 1] = place;
  });

  return {
    pattern: { size: layers * size, columnStarts, rows },
    fill: (links, spatial, out) =>
      eachRun((l, _, first, end, place) => {
        const { value } = links[l];
        for (let e = first; e < end; e++) out[place++] = value * spatial[sources[e]];
      }),
    contract(links, spatial, moments, weighted) {
      const traces = links.map(() => 0);
      weighted.fill(0);
      eachRun((l, j, first, end, place) => {
        const { value, row, column } = links[l];
        const diagonal = moments[place + diagonals[j] - first];
        let sum = 0;
        for (let e = first; e < end; e++, place++) {
          weighted[sources[e]] += value * moments[place];
          sum += spatial[sources[e]] * moments[place];
        }
        // An entry on the diagonal of Q stands once in a diagonal block, and in both of two mirrored blocks.
        const own = sources[diagonals[j]];
        if (row !== column) weighted[own] += value * diagonal;
        traces[l] += 2 * sum - (row === column ? spatial[own] * diagonal : 0);
      });
      return traces;
    },
  };
}
