import type { Parameters } from "../parameters";
import type { ModelSettings, Moments } from "../types";
import { dot, quadratic } from "../vectors";
import type { VecchiaForm } from "./form";
import { subtractNeighbours } from "./sums";

/**
 * The regressions are the rows of a sparse factor of Σ⁻¹, so one pass gives its diagonal and its product with [X y].
 * With P the precision of y, the variance is then 1/P_ii and the residual (Py)_i/P_ii.
 */
export function leaveOneOut(settings: ModelSettings, form: VecchiaForm, parameters: Parameters): Moments | undefined {
  const { places } = form;
  const { placeOf, weights, rows, means, width } = places;
  const diagonal = new Float64Array(weights.length);
  const products = new Float64Array(means.length);
  const row = new Float64Array(width);
  const solution = form.solve(parameters, (batch, regressions) => {
    const { members, size } = batch;
    for (let first = 0, last = size - 1; first < members.length; first += size, last += size) {
      subtractNeighbours(places, batch, first, regressions, first, row);
      for (let c = 0; c < width; c++) row[c] += means[members[last] * width + c];
      const precision = 1 / regressions[last];
      for (let e = first; e <= last; e++) {
        if (members[e] < 0) continue;
        const weight = e < last ? -regressions[e] : 1;
        diagonal[members[e]] += precision * weight * weight;
        for (let c = 0; c < width; c++) products[members[e] * width + c] += precision * weight * row[c];
      }
    }
  });
  if (!solution) return undefined;

  const moments = { means: new Float64Array(placeOf.length), variances: new Float64Array(placeOf.length) };
  placeOf.forEach((place, i) => {
    const weight = settings.weights?.[i] ?? 1;
    const share = weight / weights[place];
    const own = share < 1 ? weight / parameters.noiseVariance : 0;
    for (let c = 0; c < width; c++)
      row[c] = own * (rows[i * width + c] - means[place * width + c]) + share * products[place * width + c];
    const precision = own * (1 - share) + share * share * diagonal[place];
    moments.variances[i] = 1 / (precision - quadratic(solution.coefficients.covariance, row, 0));
    moments.means[i] = settings.values[i] - dot(row, 0, solution.contrast, 0, width) * moments.variances[i];
  });
  return moments.variances.every((variance) => variance > 0 && variance < Infinity) ? moments : undefined;
}
