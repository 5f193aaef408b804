import { InputError, option, say, type Cholesky, type KernelForm, type Random } from "@anisofield/core";
import { densePattern } from "@anisofield/sparse";
import { once } from "../once";
import { splitParameters, type Parameters } from "../parameters";
import type { Coefficients, DesignSites, ModelSettings, Neighbours, Predictor, Surface } from "../types";
import { validateSpan } from "../validate";
import { dot, quadratic } from "../vectors";
import { MOST_NEIGHBOURS } from "./batches";
import type { Solution, VecchiaForm } from "./form";
import { applyStored, createPriorDraws, emptyStore, JITTER, store } from "./prior-draws";
import { blockOperations, regressionsAt } from "./regressions";
import { createSiteBlocks, joined } from "./site-blocks";
import { subtractNeighbours } from "./sums";
import { planeOf } from "./tree";

/** For a draw. Kriging takes twice as many, since it has no coarse points before it to carry the long range. */
const LEAST_NEIGHBOURS = 30;

/** Kriging from each site's nearest data. The coefficients and their uncertainty come from all of the data. */
export function createVecchiaPredictor(
  settings: ModelSettings,
  kernels: readonly KernelForm[],
  neighbours: Neighbours,
  form: VecchiaForm,
  sites: DesignSites,
): Predictor {
  const { solver } = settings;
  const { places } = form;
  const { points, weights, means: rows, width, origin } = places;
  const [count, siteCount, given] = [weights.length, sites.points.length / 2, width - 1];
  const plane = planeOf(points, neighbours.v);
  const earlier = Math.max(neighbours.count, LEAST_NEIGHBOURS);
  const blocks = createSiteBlocks(points, sites.points, plane, Math.min(2 * earlier, MOST_NEIGHBOURS));
  const { size } = blocks;

  // A site's variance is doubled, so that what is left of it stays positive even on top of an exact observation.
  const krigingAt = ({ fields, noiseVariance }: Parameters) =>
    regressionsAt(solver, {
      ...{ kernels, parameters: fields },
      nugget: (id, variance) => (id < count ? noiseVariance / weights[id] : variance),
    });

  function moments(parameters: Parameters, { coefficients, contrast }: Solution, start: number, end: number) {
    validateSpan(start, end, siteCount);
    const [means, variances, fieldMeans, fieldVariances] = [0, 1, 2, 3].map(() => new Float64Array(end - start));
    const krige = krigingAt(parameters);
    const parts = kernels.map((kernel, f) => kernel.at(parameters.fields[f]));
    const row = new Float64Array(width);
    blocks.each(start, end, (batch) => {
      const regressions = krige(batch);
      for (let first = 0; first < batch.members.length; first += size) {
        const s = batch.members[first + size - 1] - count;
        const [x, y] = [sites.points[2 * s], sites.points[2 * s + 1]];
        const unexplained = parts.reduce((rest, part) => rest - part(x, y, x, y), regressions[first + size - 1]);
        subtractNeighbours(places, batch, first, regressions, first, row);
        fieldMeans[s - start] = -dot(row, 0, contrast, 0, width);
        fieldVariances[s - start] = Math.max(unexplained + quadratic(coefficients.covariance, row, 0), 0);
        for (let k = 0; k < given; k++) row[k] += sites.design[s * given + k];
        means[s - start] = fieldMeans[s - start] + dot(coefficients.mean, 0, sites.design, s * given, given);
        variances[s - start] = Math.max(unexplained + quadratic(coefficients.covariance, row, 0), 0);
      }
    });
    requireFinite(means);
    return { total: { means, variances }, field: { means: fieldMeans, variances: fieldVariances } };
  }

  const drawing = once(() => ({
    priorAt: createPriorDraws(solver, kernels, joined(points, sites.points), plane, Math.min(earlier, MOST_NEIGHBOURS)),
    kriging: emptyStore(siteCount, size),
    factor: given > 0 ? solver.analyze(densePattern(given), { denseColumns: given }) : undefined,
  }));
  let latest: { parameters: Parameters; prior: (random: Random) => Float64Array } | undefined;

  // Matheron's rule, given a draw of the coefficients. So the draws scatter about the very mean of the map.
  function sample(parameters: Parameters, { coefficients }: Solution, random: Random): Float64Array {
    const { priorAt, kriging, factor } = drawing();
    if (latest?.parameters !== parameters) {
      const krige = krigingAt(parameters);
      blocks.each(0, siteCount, (batch) => store(kriging, batch.members, krige(batch), count));
      latest = { parameters, prior: priorAt(parameters) };
    }
    const beta = factor ? drawCoefficients(factor, coefficients, random) : [];
    const contrast = [...origin.map((start, k) => start - beta[k]), 1];
    const prior = latest.prior(random);
    const misfits = weights.map((weight, i) => {
      const noise = Math.sqrt(parameters.noiseVariance / weight) * random.normal();
      return dot(rows, i * width, contrast, 0, width) - prior[i] - noise;
    });
    const draw = prior
      .subarray(count)
      .map((value, s) => value + applyStored(kriging, s, misfits) + dot(beta, 0, sites.design, s * given, given));
    requireFinite(draw);
    return draw;
  }

  // Sites as dense as the data share most of their pairs, and sparser ones share fewer.
  const pairs = size * Math.min(3 + (2 * count) / siteCount, size / 2);
  return {
    operations: form.operations + siteCount * (blockOperations(settings, size, pairs) + 6 * width * size),
    bytes: 8 * width * width,
    at(vector): Surface | undefined {
      const parameters = splitParameters(settings, vector);
      const solution = form.solve(parameters);
      return (
        solution && {
          noiseVariance: parameters.noiseVariance,
          moments: (start, end) => moments(parameters, solution, start, end),
          sample: (random) => sample(parameters, solution, random),
        }
      );
    },
  };
}

function drawCoefficients(factor: Cholesky, { mean, covariance }: Coefficients, random: Random): number[] {
  const packed = covariance.flatMap((row, b) =>
    row.slice(b).map((entry, a) => (a === 0 ? entry * (1 + JITTER) : entry)),
  );
  if (!factor.factorize(Float64Array.from(packed)).ok) return mean.map(() => NaN);
  // With C = RRᵀ, Rz = C R⁻ᵀz.
  const normals = Float64Array.from(mean, () => random.normal());
  factor.solveTransposedFactor(normals);
  return mean.map((value, k) => value + dot(covariance[k], 0, normals, 0, mean.length));
}

function requireFinite(values: Float64Array): void {
  if (values.every(Number.isFinite)) return;
  throw new InputError({
    code: "invalid-parameters",
    problem: "The noise is so small against the field that nearby points cannot be told apart in a prediction.",
    remedy: say`Hold the noise at a larger value with ${option("fixed", "noise=VALUE")}.`,
  });
}
