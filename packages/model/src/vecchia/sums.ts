import type { Batch } from "./batches";
import type { Places } from "./places";

/**
 * What the likelihood needs of the blocks, in one array so that shares add up. It has a part for the likelihood and one
 * for each derivative: the log determinant, and then CᵀΣ⁻¹C for the columns C = [X y]. Fisher's information comes last.
 */
export const emptySums = (width: number, derivatives: number): Float64Array =>
  new Float64Array((derivatives + 1) * (1 + width * width) + derivatives * derivatives);

/** out ← −Σ coefficient × the neighbour's row, over the neighbours of the block that starts at `first`. */
export function subtractNeighbours(
  { means, width }: Places,
  { members, size }: Pick<Batch, "members" | "size">,
  first: number,
  coefficients: Float64Array,
  at: number,
  out: Float64Array,
): void {
  // Two columns at a time, of which the second may be the first again.
  for (let c = 0; c < width; c += 2) {
    const next = c + 1 < width ? c + 1 : c;
    let left = 0;
    let right = 0;
    for (let j = 0; j < size - 1; j++) {
      const row = members[first + j] * width;
      if (row < 0) break;
      const coefficient = coefficients[at + j];
      left -= coefficient * means[row + c];
      right -= coefficient * means[row + next];
    }
    out[c] = left;
    out[next] = right;
  }
}

/** One pass for the likelihood, its gradient and its information, after Guinness (2021). */
export function addBatch(
  sums: Float64Array,
  places: Places,
  batch: Batch,
  regressions: Float64Array,
  derivatives: number,
): void {
  const { means, width } = places;
  const { members, size } = batch;
  const part = 1 + width * width;
  const stride = (derivatives + 1) * size + derivatives * derivatives;
  const [errors, changes] = [new Float64Array(width), new Float64Array(width)];
  for (let first = 0, at = 0; first < members.length; first += size, at += stride) {
    const variance = regressions[at + size - 1];
    const precision = 1 / variance;
    subtractNeighbours(places, batch, first, regressions, at, errors);
    for (let c = 0; c < width; c++) errors[c] += means[members[first + size - 1] * width + c];
    sums[0] += Math.log(variance);
    for (let a = 0, e = 1; a < width; a++)
      for (let b = 0; b < width; b++) sums[e++] += precision * errors[a] * errors[b];

    for (let k = 1; k <= derivatives; k++) {
      const growth = precision * regressions[at + k * size + size - 1];
      subtractNeighbours(places, batch, first, regressions, at + k * size, changes);
      sums[k * part] += growth;
      // Only the symmetric part of this matrix is ever used.
      for (let a = 0, e = k * part + 1; a < width; a++) {
        const factor = precision * (2 * changes[a] - growth * errors[a]);
        for (let b = 0; b < width; b++) sums[e++] += factor * errors[b];
      }
      for (let j = 1, e = (k - 1) * derivatives; j <= derivatives; j++, e++) {
        const ofMean = regressions[at + (derivatives + 1) * size + e];
        sums[(derivatives + 1) * part + e] +=
          precision * (ofMean + (growth * regressions[at + j * size + size - 1]) / 2);
      }
    }
  }
}

/** The contrasts among replicates. The last derivative is by the log of the noise variance. */
export function addContrasts(sums: Float64Array, places: Places, noiseVariance: number, derivatives: number): void {
  const { within, placeOf, weights, logDeterminant } = places;
  const count = placeOf.length - weights.length;
  if (count === 0) return;
  sums[0] += logDeterminant + count * Math.log(noiseVariance);
  within.forEach((product, e) => (sums[1 + e] += product / noiseVariance));
  if (derivatives === 0) return;
  const last = derivatives * (1 + within.length);
  sums[last] += count;
  within.forEach((product, e) => (sums[last + 1 + e] -= product / noiseVariance));
  sums[sums.length - 1] += count / 2;
}
