import type { SymmetricMatrix2 } from "@anisofield/anisotropy";
import type { SparsePattern } from "@anisofield/core";
import { entryIndex } from "@anisofield/sparse";
import type { StationaryOperator } from "./operator";
import { createSandwich } from "../sandwich";

/** G_H C⁻¹ G_H, which is quadratic in H: a combination of six fixed arrays. */
export interface Expansion {
  readonly pattern: SparsePattern;
  /** Where each entry of K lies in `pattern`. */
  readonly places: Int32Array;
  combine(diffusion: SymmetricMatrix2, scale: number, out: Float64Array): void;
  /** tr(M · G_A C⁻¹ G_B) as a function of A and B, for a symmetric M on `pattern`. */
  trace(moments: Float64Array): (a: SymmetricMatrix2, b: SymmetricMatrix2) => number;
}

const PAIRS = [
  [0, 0],
  [1, 1],
  [2, 2],
  [0, 1],
  [0, 2],
  [1, 2],
];

export function expandProduct({ pattern: inner, mass, parts }: StationaryOperator): Expansion {
  const sandwich = createSandwich(inner);
  const { pattern } = sandwich;
  const product = new Float64Array(pattern.rows.length);
  // Interleaved, so that an evaluation reads one stream.
  const terms = new Float64Array(6 * product.length);
  PAIRS.forEach(([a, b], t) => {
    sandwich.multiply(a === b ? parts[a] : parts[a].map((value, e) => value + parts[b][e]), mass, 1, product);
    for (let e = 0; e < product.length; e++) {
      terms[6 * e + t] = a === b ? product[e] : product[e] - terms[6 * e + a] - terms[6 * e + b];
    }
  });
  const places = new Int32Array(inner.rows.length);
  for (let j = 0; j < inner.size; j++) {
    for (let e = inner.columnStarts[j]; e < inner.columnStarts[j + 1]; e++)
      places[e] = entryIndex(pattern, inner.rows[e], j);
  }
  return expansionOf(pattern, places, terms);
}

// Apart, so that the closures do not keep the product's lookup tables alive.
function expansionOf(pattern: SparsePattern, places: Int32Array, terms: Float64Array): Expansion {
  const { size, columnStarts } = pattern;
  return {
    pattern,
    places,
    combine: (diffusion, scale, out) => combineTerms(terms, diffusion, scale, out),
    trace(moments) {
      const totals = new Float64Array(6);
      for (let j = 0; j < size; j++) {
        for (let e = columnStarts[j]; e < columnStarts[j + 1]; e++) {
          const moment = e === columnStarts[j] ? moments[e] : 2 * moments[e];
          for (let t = 0; t < 6; t++) totals[t] += moment * terms[6 * e + t];
        }
      }
      return (first, second) => {
        const [p, q] = [first, second].map(({ xx, xy, yy }) => [xx, xy, yy]);
        return PAIRS.reduce((sum, [a, b], t) => sum + (totals[t] * (p[a] * q[b] + p[b] * q[a])) / 2, 0);
      };
    },
  };
}

function combineTerms(terms: Float64Array, { xx, xy, yy }: SymmetricMatrix2, scale: number, out: Float64Array): void {
  const a = scale * xx * xx;
  const b = scale * xy * xy;
  const c = scale * yy * yy;
  const d = scale * xx * xy;
  const f = scale * xx * yy;
  const g = scale * xy * yy;
  for (let e = 0, t = 0; e < out.length; e++, t += 6) {
    out[e] =
      a * terms[t] + b * terms[t + 1] + c * terms[t + 2] + d * terms[t + 3] + f * terms[t + 4] + g * terms[t + 5];
  }
}
