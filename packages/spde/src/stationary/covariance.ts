import type { CovarianceOperator, Projection } from "@anisofield/core";
import { requireCovered } from "../covered";
import { drivingVariance } from "./markov";
import type { StationaryOperator } from "./operator";

const BLOCK = 32;

/**
 * Cov(Au) = 4πκ²σ² A K⁻¹ C K⁻¹ Aᵀ. It needs only the factor of K, whose condition number is the square root of Q's.
 * A second solve costs less than the dense product WᵀCW from a few dozen points on, and needs one block of memory.
 * K1 = κ²C1, so the field's mean over the mesh is independent of the rest, with variance 4πκ²σ² / (κ⁴ area).
 */
export function createCovariance(operator: StationaryOperator, projection: Projection): CovarianceOperator {
  requireCovered(projection);
  const { rowStarts, columns, weights } = projection;
  const { mass, factor } = operator;
  const size = mass.length;
  const count = rowStarts.length - 1;
  const block = new Float64Array(size * Math.min(count, BLOCK));
  const shape = new Float64Array((count * (count + 1)) / 2);
  const shapeFor = [NaN, NaN, NaN];

  const area = mass.reduce((sum, c) => sum + c, 0);
  const levelLoad = mass.map((c) => -c / area);
  const views = Array.from({ length: block.length / size }, (_, j) => block.subarray(j * size, (j + 1) * size));

  // Rounding along the constant is amplified by 1/κ², so it is taken out after each solve.
  function removeMean(vector: Float64Array): void {
    let total = 0;
    for (let k = 0; k < size; k++) total += mass[k] * vector[k];
    const level = total / area;
    for (let k = 0; k < size; k++) vector[k] -= level;
  }

  function computeShape(): void {
    for (let first = 0, entry = 0; first < count; first += BLOCK) {
      const width = Math.min(BLOCK, count - first);
      const vectors = block.subarray(0, width * size);
      const each = views.slice(0, width);
      for (let j = 0; j < width; j++) {
        each[j].set(levelLoad);
        for (let e = rowStarts[first + j]; e < rowStarts[first + j + 1]; e++) {
          vectors[j * size + columns[e]] += weights[e];
        }
      }
      factor.solve(vectors);
      for (const vector of each) {
        removeMean(vector);
        for (let k = 0; k < size; k++) vector[k] *= mass[k];
      }
      factor.solve(vectors);
      each.forEach(removeMean);
      for (let j = 0; j < width; j++) {
        for (let i = first + j; i < count; i++) {
          let sum = 0;
          for (let e = rowStarts[i]; e < rowStarts[i + 1]; e++) sum += weights[e] * vectors[j * size + columns[e]];
          shape[entry++] = sum;
        }
      }
    }
  }

  function addWithoutLevel(out: Float64Array, parameters: ArrayLike<number>): number {
    if (shapeFor.some((value, i) => value !== parameters[i])) {
      if (!operator.update(parameters)) return NaN;
      computeShape();
      for (let i = 0; i < 3; i++) shapeFor[i] = parameters[i];
    }
    const variance = drivingVariance(parameters);
    for (let e = 0; e < shape.length; e++) out[e] += variance * shape[e];
    return variance / (Math.exp(4 * parameters[0]) * area);
  }

  return {
    operations: factor.operations + 8 * count * factor.entries,
    addWithoutLevel,
    addTo(out, parameters) {
      const level = addWithoutLevel(out, parameters);
      for (let e = 0; e < shape.length; e++) out[e] += level;
      return Number.isFinite(level);
    },
  };
}
