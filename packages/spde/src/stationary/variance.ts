import type { Projection, SparsePattern } from "@anisofield/core";
import { entryIndex } from "@anisofield/sparse";
import type { StationaryOperator } from "./operator";

/** Factors on κ. The first two are so close that they give the field itself. */
const FACTORS = [0.99, 1 / 0.99, 3, 9, 27, 81, 243, 729];

/**
 * With K_a = aC + G, the covariance 4πκ² K_a⁻¹ C K_b⁻¹ is 4πκ² (K_a⁻¹ − K_b⁻¹)/(b − a). At a = b = κ² that is the field's
 * over σ², and without a mesh its variance is κ² log(b/a)/(b − a). So each rung takes one selected inverse of K.
 */
export function* varianceLadder(
  operator: StationaryOperator,
  parameters: ArrayLike<number>,
  projection: Projection,
): Generator<{ intended: number; given: Float32Array }, void> {
  let earlier: Float64Array | undefined;
  for (const [k, factor] of FACTORS.entries()) {
    if (!operator.update([parameters[0] + Math.log(factor), parameters[1], parameters[2]])) return;
    const inverse = operator.inverse();
    if (earlier) {
      const [a, b] = [FACTORS[k - 1] ** 2, factor ** 2];
      const covariance = earlier.map((value, e) => (4 * Math.PI * (value - inverse[e])) / (b - a));
      yield { intended: Math.log(b / a) / (b - a), given: variancesAt(operator.pattern, covariance, projection) };
    }
    earlier = inverse;
  }
}

/** Every row of the projection holds the corners of one triangle. */
function variancesAt(pattern: SparsePattern, covariance: Float64Array, { columns, weights }: Projection): Float32Array {
  const variances = new Float32Array(columns.length / 3);
  const own = new Float64Array(6);
  for (let e = 0; e < columns.length; e += 3) {
    if (
      e === 0 ||
      columns[e] !== columns[e - 3] ||
      columns[e + 1] !== columns[e - 2] ||
      columns[e + 2] !== columns[e - 1]
    ) {
      for (let k = 0; k < 3; k++) {
        own[k] = covariance[pattern.columnStarts[columns[e + k]]];
        own[3 + k] = 2 * covariance[entryIndex(pattern, columns[e + k], columns[e + ((k + 1) % 3)])];
      }
    }
    const u = weights[e];
    const v = weights[e + 1];
    const w = weights[e + 2];
    variances[e / 3] = u * (u * own[0] + v * own[3]) + v * (v * own[1] + w * own[4]) + w * (w * own[2] + u * own[5]);
  }
  return variances;
}
