import { createPause, createRandom, createRegistry, InputError, option, say } from "@anisofield/core";
import { resample } from "@anisofield/inference";
import { parseMesh } from "@anisofield/mesh";
import { needsLaplace } from "@anisofield/model";
import { scoringChecks } from "../checks/scoring";
import { designMatrix } from "../data/design";
import { modelData, transformValues } from "../data/problem";
import { pickColumns } from "../data/rows";
import { TRANSFORMS } from "../data/transform";
import { partsOf, specOfFit } from "../file/description";
import { observationsOf } from "../file/observations";
import { counted } from "../format";
import { pickRows } from "../numbers";
import { refuseUnevaluable } from "../posterior/prior-faults";
import { rowTermsOf } from "../predictive/create";
import { sideOf } from "../predictive/limits";
import { createLikelihood } from "../spec/model";
import { acceptPredictOptions, requireCount, requireOption } from "../spec/options";
import type { Fit } from "../types";
import { averageOver, weightsOf, type Averaging } from "./average";
import { extrapolationChecks, inSampleCheck, negativeCheck } from "./checks";
import { neededColumns, requireMeasurable } from "./columns";
import { withEnsemble } from "./ensemble";
import type { PredictionRecipe } from "./job";
import { emptyLayer, emptyLayers, placeLayers } from "./layers";
import { correctsSds, measureSds, meshErrorCheck } from "./mesh-error";
import { createScorer } from "./scores";
import { screenSites } from "./screen";
import { withPredictionSession } from "./session";
import type { Prediction, PredictionSites, PredictOptions } from "./types";

const MOST_SITES = 10_000_000;
const MOST_SIMULATED_VALUES = 100_000_000;
// Without a mesh, a simulation factors the dense covariance of the data and the sites together.
const MOST_DENSE_POINTS = 5000;
// With neighbours, it holds about a kilobyte for each point.
const MOST_SEQUENTIAL_POINTS = 2_000_000;

/** Predicts at sites in the fit's plane, averaging over the posterior of the parameters. */
export async function predict(fit: Fit, sites: PredictionSites, options: PredictOptions): Promise<Prediction> {
  const accepted = acceptPredictOptions(options);
  options = accepted.options;
  const { exceed = [], samples = 0, fieldOnly = false, preview = false, signal, onProgress } = options;
  const count = sites.points.length / 2;
  signal?.throwIfAborted();
  validate(count, options);
  const registry = createRegistry(options.plugins);
  const { design, noiseFloor, neighbours } = fit.model;
  const width = design.columns.length;
  const meshes = fit.model.meshes.map((mesh) => parseMesh(mesh));
  const spec = specOfFit(fit);
  const likelihood = createLikelihood(registry, spec.likelihood);
  const siteDesign = fieldOnly ? new Float64Array(count * width) : designMatrix(design, sites);
  const { usable, outside, clipped, missing, coarse, checks } = screenSites(
    fit,
    meshes,
    sites,
    siteDesign,
    options.clip,
    fieldOnly ? [] : neededColumns(likelihood, sites),
  );
  if (samples > 0 && meshes.length === 0) requireDrawable(usable.length + fit.data.values.length, fit);

  const observations = observationsOf(fit);
  const fitted = TRANSFORMS[fit.summary.model.transform];
  const truth = fieldOnly || preview ? undefined : sites.values;
  if (truth) transformValues({ ...sites, values: truth, valueName: observations.valueName }, fitted);
  if (!fieldOnly)
    requireMeasurable(registry, spec.likelihood.name, likelihood, sites, usable, truth, observations.valueName);
  const data = modelData(observations, { likelihood, transform: fitted, design, noiseFloor });
  const rowTerms = rowTermsOf(partsOf(fit.summary), fit.posterior.names);
  const scale = fieldOnly
    ? { transform: TRANSFORMS.none.name, offset: 0, rowTerms: [] }
    : { transform: fitted.name, offset: design.offset, rowTerms, likelihood: spec.likelihood };
  const exact = !needsLaplace({ likelihood, columns: observations.columns });
  // A model calibrates its variances only where it is exact, and its fields are all that it has.
  const corrected = exact && !spec.terms && correctsSds(fit);
  const recipe: PredictionRecipe = {
    model: { spec, solver: options.solver, meshes, neighbours, data },
    sites: {
      points: pickRows(sites.points, 2, usable),
      design: pickRows(siteDesign, width, usable),
      columns: pickColumns(sites.columns, usable),
    },
    calibrateAt: corrected ? fit.posterior.mode : undefined,
    mode: fit.posterior.mode,
    summary: { ...scale, thresholds: exceed, preview },
  };

  const random = createRandom(options.seed ?? fit.summary.model.seed).fork("predict");
  const scored = truth !== undefined && usable.some((place) => !Number.isNaN(truth[place]));
  // The folds of a cross-validation share a seed, and their PITs must not share a stream.
  const scorer = createScorer(registry, random.fork(`pit ${sites.rows?.[0] ?? 1}`));
  const layers = emptyLayers(count, exceed.length);
  const averaging: Averaging = {
    ...{ signal, onProgress, integrated: !likelihood.gaussian && !fieldOnly && !preview },
    onLayers: (part, start) => placeLayers(layers, part, usable, start),
    onMeasurement: scored
      ? (i, forecast) =>
          Number.isNaN(truth[usable[i]]) || scorer.add(forecast, truth[usable[i]], sideOf(sites.columns, usable[i]))
      : undefined,
  };
  const simulations: Float64Array[] = [];
  const single = preview || options.draws === 1 || fit.posterior.draws.length === 1;
  const { draws, notes } = await withPredictionSession(registry, recipe, options, single, async (session) => {
    const used = await withEnsemble(fit, session.predictor, usable.length, options, random, (ensemble) =>
      averageOver(session, recipe, ensemble, averaging),
    );
    const ratios = preview || !exact ? undefined : measureSds(fit, registry, recipe, session);
    checks.push(...meshErrorCheck(coarse, corrected, ratios));
    const pause = createPause(signal);
    const { expected } = session.summarizerOf(used.ensemble.thetas, weightsOf(used.ensemble));
    // The resample comes in runs of one draw, which share a factorization.
    for (const s of samples > 0 ? resample(weightsOf(used.ensemble), samples, random) : []) {
      const layer = emptyLayer(count);
      const surface = session.surfaceAt(used.ensemble.thetas[s]) ?? refuseUnevaluable();
      surface.sample(random).forEach((value, i) => (layer[usable[i]] = expected(s, i, value)));
      simulations.push(layer);
      onProgress?.({ stage: "Simulating", done: simulations.length, total: samples });
      await pause();
    }
    return used;
  });

  if (!fieldOnly) checks.push(...extrapolationChecks(fit, sites, usable), ...negativeCheck(fit, layers.mean, usable));
  if (scored) checks.push(...inSampleCheck(fit, sites, truth, usable));
  const result = scored ? scorer.result() : undefined;
  if (scored) {
    const sides = usable.filter((i) => !Number.isNaN(truth[i])).map((i) => sideOf(sites.columns, i));
    checks.push(...scoringChecks(registry, likelihood, sides));
  }
  const scores = result?.scores ?? null;
  return {
    ...layers,
    samples: simulations,
    summary: {
      sites: count,
      predicted: usable.length,
      outside,
      clipped,
      missing,
      draws,
      fieldOnly,
      scores,
      checks: [...accepted.checks, ...checks, ...notes],
    },
    pointwise: result?.pointwise ?? null,
  };
}

function validate(count: number, { exceed = [], samples = 0 }: PredictOptions): void {
  if (count > MOST_SITES) {
    const problem = `There are ${counted(count, "point")} to predict at, and the limit is ${MOST_SITES.toLocaleString("en")}.`;
    throw new InputError({
      code: "too-large",
      problem,
      remedy: say`Split the file of ${option("at")}, or use a larger ${option("cell")}.`,
    });
  }
  const mostLayers = Math.floor(MOST_SIMULATED_VALUES / Math.max(count, 1));
  requireOption("exceed", exceed.length, (given) => given <= mostLayers, `at most ${mostLayers} thresholds`);
  requireCount("samples", samples, 0, Math.min(mostLayers, 100_000));
}

function requireDrawable(points: number, { model }: Fit): void {
  const most = model.neighbours ? MOST_SEQUENTIAL_POINTS : MOST_DENSE_POINTS;
  if (points <= most) return;
  throw new InputError({
    code: "too-large",
    problem: say`Without a mesh, ${option("samples")} has a limit of ${counted(most, "point")}, data included, and here are ${points.toLocaleString("en")}.`,
    remedy: say`Use a larger ${option("cell")} or fewer points, or fit with ${option("field", "spde")}.`,
  });
}
