import type { Field, Points, Random, SolverPlugin } from "@anisofield/core";
import { densePattern, multiplySymmetric } from "@anisofield/sparse";
import type { Parameters } from "./parameters";

// Keeps the covariance of coinciding sites positive definite, relative to its diagonal.
const JITTER = 1e-10;

type OfFields = Parameters["fields"];

/** Draws the sum of the fields at the points. It factorizes anew only for another array of parameters. */
export function createPriorSampler(
  fields: readonly Field[],
  solver: SolverPlugin,
  points: Points,
): (parameters: OfFields, random: Random) => Float64Array {
  const size = points.length / 2;
  const operators = fields.map((field) => field.covariance(points));
  const pattern = densePattern(size);
  const factor = solver.analyze(pattern, { denseColumns: size });
  const matrix = new Float64Array(pattern.rows.length);
  let factored: OfFields | undefined;

  return (parameters, random) => {
    if (factored !== parameters) {
      matrix.fill(0);
      operators.forEach((operator, f) => operator.addTo(matrix, parameters[f]));
      for (let i = 0; i < size; i++) matrix[pattern.columnStarts[i]] *= 1 + JITTER;
      if (!factor.factorize(matrix).ok) throw new RangeError("The field cannot be drawn at these parameters.");
      factored = parameters;
    }
    // With C = RRᵀ, Rz = C R⁻ᵀz.
    const normals = Float64Array.from({ length: size }, () => random.normal());
    factor.solveTransposedFactor(normals);
    const draw = new Float64Array(size);
    multiplySymmetric(pattern, matrix, normals, draw);
    return draw;
  };
}
