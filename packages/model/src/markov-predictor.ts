import type { MarkovForm } from "@anisofield/core";
import { createCalibration, createStretch } from "./calibration";
import { applyDesign, joinProjections } from "./latent";
import { splitParameters, type Parameters } from "./parameters";
import { createPrecisionForm } from "./precision-form";
import { createSiteMoments } from "./site-moments";
import type { DesignSites, ModelSettings, Predictor } from "./types";

/** Factors on the noise variance to try in turn. Where they are needed, the noise is too small to show in a map. */
export const NOISE_STEPS: readonly number[] = [1, 1e2, 1e4, 1e6];

export function createMarkovPredictor(
  settings: ModelSettings,
  forms: readonly MarkovForm[],
  sites: DesignSites,
  calibrateAt?: ArrayLike<number>,
): Predictor {
  const { points, design } = sites;
  const parts = forms.map((each) => each.project(points, sites.columns));
  const projection = joinProjections(forms, parts);
  const calibrate = calibrateAt && createCalibration(forms, parts, splitParameters(settings, calibrateAt));
  const form = createPrecisionForm(settings, forms, projection);
  const reader = createSiteMoments(form.pattern, projection, design);
  let factored: Parameters | undefined;
  let stretch: ReturnType<typeof createStretch> | undefined;

  return {
    operations: 3 * form.operations + 200 * (projection.weights.length + design.length),
    bytes: 8 * reader.kept,
    workspace: 24 * form.factor.entries,
    at(vector) {
      factored = undefined;
      const given = splitParameters(settings, vector);
      const { noiseVariance } = given;
      const candidates = NOISE_STEPS.map((step) => ({ ...given, noiseVariance: step * noiseVariance }));
      const parameters = candidates.find((candidate) => form.condition(candidate));
      if (!parameters) return undefined;
      const own = reader.read(form.mean, form.inverse());
      const moments = calibrate ? calibrate(own, given) : own;
      return {
        noiseVariance,
        moments,
        sample(random) {
          if (factored !== parameters) {
            form.condition((factored = parameters));
            stretch = calibrate && createStretch(own, moments, points.length / 2);
          }
          const draw = form.mean.map(() => random.normal());
          form.factor.solveTransposedFactor(draw);
          for (let j = 0; j < draw.length; j++) draw[j] += form.mean[j];
          const surface = new Float64Array(points.length / 2);
          applyDesign(projection, design, draw, surface);
          return stretch?.(surface) ?? surface;
        },
      };
    },
  };
}
