import type { MarkovForm, Projection, Random } from "@anisofield/core";
import { createCalibration, createStretch } from "./calibration";
import { extendSites, type ExtendedSites } from "./extended-sites";
import { createDesignProduct, joinProjections } from "./latent";
import { once } from "./once";
import { likelihoodOf, splitParameters, type Parameters } from "./parameters";
import { createPrecisionForm, type LatentForm } from "./precision-form";
import { createSiteMoments } from "./site-moments";
import type { DesignSites, ModelSettings, Predictor, Surface } from "./types";

/** Factors on the noise variance to try in turn. Where they are needed, the noise is too small to show in a map. */
export const NOISE_STEPS: readonly number[] = [1, 1e2, 1e4, 1e6];

/** How the sites follow from the weights. */
interface Reader {
  readonly form: LatentForm;
  readonly operations: number;
  readonly bytes: number;
  /** From the form's latest posterior. */
  moments(parameters: Parameters): Surface["moments"];
  surface(parameters: Parameters, weights: Float64Array, random: Random): Float64Array;
}

type OpenForm = (extra: Projection) => LatentForm;

function projectedReader(open: OpenForm, projection: Projection, { design }: DesignSites): Reader {
  const form = open(projection);
  const reader = createSiteMoments(form.pattern, projection, design);
  const product = once(() => createDesignProduct(projection, design, form.pattern.size));
  return {
    ...{ form, operations: 200 * (projection.weights.length + design.length), bytes: 8 * reader.kept },
    moments: () => reader.read(form.mean, form.inverse()),
    surface: (_, weights) => product()(weights),
  };
}

function extendedReader(open: OpenForm, { cliques, operations, moments, sample }: ExtendedSites): Reader {
  const form = open(cliques);
  return {
    ...{ form, operations, bytes: 8 * form.pattern.rows.length, surface: sample },
    moments: (parameters) => moments(form.pattern, parameters, form.mean.slice(), form.inverse().slice()),
  };
}

export function createMarkovPredictor(
  settings: ModelSettings,
  forms: readonly MarkovForm[],
  sites: DesignSites,
  calibrateAt?: ArrayLike<number>,
  open: OpenForm = (extra) => createPrecisionForm(settings, forms, extra),
): Predictor {
  const extensions = forms.map((each) => each.extend?.(sites.points, sites.columns));
  const parts = extensions.some(Boolean) ? undefined : forms.map((each) => each.project(sites.points, sites.columns));
  const calibrate = parts && calibrateAt && createCalibration(forms, parts, splitParameters(settings, calibrateAt));
  const reader = parts
    ? projectedReader(open, joinProjections(forms, parts), sites)
    : extendedReader(open, extendSites(forms, extensions, sites));
  const { form } = reader;
  const local = likelihoodOf(settings).gaussian?.local;
  let factored: Parameters | undefined;
  let stretch: ReturnType<typeof createStretch> | undefined;

  return {
    operations: 3 * form.operations + reader.operations,
    bytes: reader.bytes,
    workspace: 24 * form.factor.entries,
    at(vector) {
      factored = undefined;
      const given = splitParameters(settings, vector);
      const { noiseVariance } = given;
      const candidates = NOISE_STEPS.map((step) => ({ ...given, noiseVariance: step * noiseVariance }));
      const parameters = candidates.find((candidate) => form.condition(candidate));
      if (!parameters) return undefined;
      const own = reader.moments(parameters);
      const surfaceOf = (read: Surface["moments"], stretched: boolean): Surface => ({
        noiseVariance,
        moments: (start, end) => ({
          ...read(start, end),
          ...(local && { noiseFactors: local.factors(given.likelihood, sites.points.subarray(2 * start, 2 * end)) }),
        }),
        sample(random) {
          if (factored !== parameters) {
            form.condition((factored = parameters));
            stretch = undefined;
          }
          const { mean } = form;
          const draw = mean.map(() => random.normal());
          form.factor.solveTransposedFactor(draw);
          for (let j = 0; j < draw.length; j++) draw[j] += mean[j];
          const surface = reader.surface(parameters, draw, random);
          return stretched ? (stretch ??= createStretch(own, read, sites.points.length / 2))(surface) : surface;
        },
      });
      const plain = surfaceOf(own, false);
      return calibrate ? { ...surfaceOf(calibrate(own, given), true), uncalibrated: plain } : plain;
    },
  };
}
