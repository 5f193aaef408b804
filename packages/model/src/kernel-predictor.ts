import type { KernelForm, Points, Random } from "@anisofield/core";
import { createCovarianceForm } from "./covariance-form";
import { rowNoise, splitParameters, type Parameters } from "./parameters";
import { createPriorSampler } from "./prior-sampler";
import type { DesignSites, ModelSettings, Predictor, Surface } from "./types";
import { validateSpan } from "./validate";
import { dot, quadratic } from "./vectors";

const BLOCK = 64;

/** Universal kriging, with the coefficients' uncertainty. */
export function createKernelPredictor(
  settings: ModelSettings,
  kernels: readonly KernelForm[],
  sites: DesignSites,
): Predictor {
  const { points, values, design } = settings;
  const count = values.length;
  const siteCount = sites.points.length / 2;
  const width = design.length / count;
  const form = createCovarianceForm(settings, { splitLevel: false });
  let prior: ReturnType<typeof createPriorSampler> | undefined;
  let factored: Parameters | undefined;
  // Draws come in runs at one value of the parameters.
  let drawing: { parameters: Parameters; weights: Float64Array; means: Float64Array } | undefined;

  // The surfaces share one factor, and each makes it anew after another has had it.
  function krige(parameters: Parameters, start: number, end: number, weights?: Float64Array) {
    validateSpan(start, end, siteCount);
    if (factored !== parameters) form.evaluate((factored = parameters));
    const { mean: beta, covariance } = form.coefficients();
    const parts = kernels.map((kernel, f) => kernel.at(parameters.fields[f]));
    const between = (a: Points, i: number, b: Points, j: number): number => {
      let sum = 0;
      for (const part of parts) sum += part(a[2 * i], a[2 * i + 1], b[2 * j], b[2 * j + 1]);
      return sum;
    };
    const [means, variances, fieldMeans, fieldVariances] = [0, 1, 2, 3].map(() => new Float64Array(end - start));
    const row = new Float64Array(width);
    for (let first = start; first < end; first += BLOCK) {
      const cross = new Float64Array(Math.min(BLOCK, end - first) * count);
      for (let s = first, e = 0; e < cross.length; s++) {
        for (let i = 0; i < count; i++) cross[e++] = between(sites.points, s, points, i);
      }
      const solved = cross.slice();
      form.factor.solve(solved);
      for (let s = first, at = 0; at < cross.length; s++, at += count) {
        const unexplained = between(sites.points, s, sites.points, s) - dot(cross, at, solved, at, count);
        for (let k = 0; k < width; k++) row[k] = dot(cross, at, form.solved, k * count, count);
        fieldMeans[s - start] = dot(cross, at, form.solved, width * count, count);
        fieldVariances[s - start] = Math.max(unexplained + quadratic(covariance, row, 0), 0);
        for (let k = 0; k < width; k++) row[k] -= sites.design[s * width + k];
        means[s - start] = fieldMeans[s - start] + dot(beta, 0, sites.design, s * width, width);
        variances[s - start] = Math.max(unexplained + quadratic(covariance, row, 0), 0);
        if (!weights) continue;
        // The kriging weights of this site are V⁻¹k − V⁻¹X Cov(β) row.
        const own = weights.subarray((s - start) * count);
        own.set(solved.subarray(at, at + count));
        for (let k = 0; k < width; k++) {
          const share = dot(covariance[k], 0, row, 0, width);
          for (let i = 0; i < count; i++) own[i] -= share * form.solved[k * count + i];
        }
      }
    }
    return { total: { means, variances }, field: { means: fieldMeans, variances: fieldVariances } };
  }

  // Matheron's rule: a prior draw, plus the kriging of the data minus that draw's own data.
  function sample(parameters: Parameters, random: Random): Float64Array {
    prior ??= createPriorSampler(settings.fields, settings.solver, Float64Array.from([...points, ...sites.points]));
    const draw = prior(parameters.fields, random);
    const beta = Array.from({ length: width }, () => random.normal() / Math.sqrt(settings.coefficientPrecision));
    const noise = (i: number): number => Math.sqrt(rowNoise(settings, parameters.noiseVariance, i));
    const data = values.map((_, i) => draw[i] + dot(design, i * width, beta, 0, width) + noise(i) * random.normal());
    if (drawing?.parameters !== parameters) {
      const weights = new Float64Array(siteCount * count);
      drawing = { parameters, weights, means: krige(parameters, 0, siteCount, weights).total.means };
    }
    const { means, weights } = drawing;
    return means.map(
      (mean, s) =>
        mean - dot(weights, s * count, data, 0, count) + draw[count + s] + dot(sites.design, s * width, beta, 0, width),
    );
  }

  return {
    operations: form.operations + siteCount * count * (2 * count + 300 * kernels.length),
    bytes: 0,
    workspace: 24 * form.factor.entries,
    at(vector): Surface | undefined {
      const parameters = splitParameters(settings, vector);
      if (form.evaluate((factored = parameters)) === -Infinity) return undefined;
      return {
        noiseVariance: parameters.noiseVariance,
        moments: (start, end) => krige(parameters, start, end),
        sample: (random) => sample(parameters, random),
      };
    },
  };
}
