import type { MarkovForm, Mesh, Points, Projection } from "@anisofield/core";
import { multiplySymmetric } from "@anisofield/sparse";
import type { StationaryOperator } from "./operator";
import { createSandwich, type Sandwich } from "./sandwich";

/** 4πκ²σ², the variance of the white noise that drives the equation. */
export function drivingVariance(parameters: ArrayLike<number>): number {
  return 4 * Math.PI * Math.exp(2 * (parameters[0] + parameters[3]));
}

/** Q = K C⁻¹ K / (4πκ²σ²), after Lindgren, Rue and Lindström (2011). */
export function createMarkovForm(
  mesh: Mesh,
  operator: StationaryOperator,
  project: (points: Points) => Projection,
): MarkovForm {
  const { mass, values, factor, pattern: inner } = operator;
  const { size, columnStarts } = inner;
  const logMass = mass.reduce((sum, c) => sum + Math.log(c), 0);
  const image = new Float64Array(size);
  // Simulation and the covariance form never need Q itself.
  let built: Sandwich | undefined;
  const sandwich = (): Sandwich => (built ??= createSandwich(inner));
  let scale = NaN;

  return {
    get pattern() {
      return sandwich().pattern;
    },
    coordinates: mesh.vertices,
    project,
    precision(parameters, out) {
      if (!operator.update(parameters)) return NaN;
      scale = 1 / drivingVariance(parameters);
      sandwich().multiply(values, mass, scale, out);
      return 2 * factor.logDeterminant() - logMass + size * Math.log(scale);
    },
    // As a sum of squares, which does not cancel as the entries of Q would.
    quadraticForm(x) {
      multiplySymmetric(inner, values, x, image);
      let sum = 0;
      for (let j = 0; j < size; j++) sum += (image[j] * image[j]) / mass[j];
      return scale * sum;
    },
    gradient(moments) {
      const weights = sandwich().derivative(values, mass, scale, moments);
      // tr(MQ) is quadratic in K, so Euler's identity gives it from its derivative.
      const trace = weights.reduce((sum, weight, e) => sum + weight * values[e], 0) / 2;
      const inverse = operator.inverse();
      for (let j = 0; j < size; j++) {
        for (let e = columnStarts[j]; e < columnStarts[j + 1]; e++) {
          weights[e] = (e === columnStarts[j] ? 2 : 4) * inverse[e] - weights[e];
        }
      }
      const [byKappa, byV1, byV2] = operator.chain(weights);
      const byScale = -2 * (size - trace);
      return [byKappa + byScale, byV1, byV2, byScale];
    },
    sample(parameters, random) {
      if (!operator.update(parameters)) throw new RangeError("The field cannot be drawn at these parameters.");
      const variance = drivingVariance(parameters);
      const draw = mass.map((c) => Math.sqrt(variance * c) * random.normal());
      factor.solve(draw);
      return draw;
    },
  };
}
