import { option, say, type Mesh, type Observations, type Plugin, type Posterior } from "@anisofield/core";
import { refuseOption } from "@anisofield/core/options";
import { fit, parameterAt, partsOf, type FitSummary, type ModelOptions } from "@anisofield/pipeline";
import { finiteOrNull, PARAMETERS } from "../numbers";
import { failureOf } from "../options";
import type { ScoredFit, ScoredResult } from "./records";
import { ISOTROPIC, type ScoreSettings } from "./settings";

/** The options of every fit in a study, as JSON. */
export type SharedModel = Omit<ModelOptions, "mesh" | "mesh2" | "boundary" | "loo">;

export function sharedModel(settings: ScoreSettings, priors: FitSummary["priors"]): SharedModel {
  const [stated] = priors.fields;
  const { field, engine, draws, priorWidth, priorOptions } = settings;
  const { rangeBelow = stated.rangeBelow, ratioAbove = stated.ratioAbove, sigmaAbove = stated.sigmaAbove } = settings;
  const { noiseAbove = priors.noiseAbove, tail = priors.tail } = settings;
  return { field, engine, draws, priorWidth, priorOptions, rangeBelow, ratioAbove, sigmaAbove, noiseAbove, tail };
}

/** The forms of leave-one-out share one posterior, so the engine runs for the first alone. */
function withEnginesRunOnce(plugins: readonly Plugin[]): Plugin[] {
  let posterior: Promise<Posterior> | undefined;
  return plugins.map((plugin) =>
    plugin.kind === "engine"
      ? {
          ...{ kind: plugin.kind, name: plugin.name, apiVersion: plugin.apiVersion },
          run: (target, settings) => (posterior ??= plugin.run(target, settings)),
        }
      : plugin,
  );
}

const ownQuantities = (summary: FitSummary) =>
  partsOf(summary).flatMap(({ quantities }) => quantities.flatMap(({ own }) => own ?? []));

/** A summary's value of each parameter, on the scale of inference. */
export function thetaOf(summary: FitSummary, part: "map" | "lower" | "upper"): number[] {
  return ownQuantities(summary).map((quantity) => {
    const estimate = summary.parameters[quantity.name];
    // A parameter may fall as its quantity rises, as κ does with the range.
    const ends = [estimate.lower, estimate.upper].map((value) => parameterAt(quantity, value));
    return part === "map" ? parameterAt(quantity, estimate.map) : Math[part === "lower" ? "min" : "max"](...ends);
  });
}

/** A study's tables have a column for each parameter of the paper's model, and for no other. */
export function requirePaperParameters(summary: FitSummary): void {
  if (partsOf(summary).some(({ shape }) => (shape?.smoothness ?? 1) !== 1)) {
    refuseOption(
      "The study simulates fields of smoothness 1, and this fit has another.",
      say`Fit without ${option("smoothness")}.`,
    );
  }
  const names = ownQuantities(summary).map(({ parameter }) => parameter);
  if (names.join() === PARAMETERS.join()) return;
  refuseOption(
    `The study needs one field with the parameters ${PARAMETERS.join(", ")}, and this model has ${names.join(", ")}.`,
    say`Fit with ${option("scales", 1)} and a built-in ${option("field")}.`,
  );
}

function resultOf(summary: FitSummary): ScoredResult {
  requirePaperParameters(summary);
  const { rmse = NaN, crps = NaN, dss = NaN, coverage = NaN } = summary.loo ?? {};
  if (![rmse, crps, dss, coverage].every(Number.isFinite)) throw new Error("A score is not finite.");
  const held = ownQuantities(summary).map(({ name }) => summary.parameters[name].fixed);
  const [lower, upper] = (["lower", "upper"] as const).map((part) =>
    thetaOf(summary, part).map((value, k) => (held[k] ? null : finiteOrNull(value))),
  );
  const { logEvidence, diagnostics } = summary;
  return { rmse, crps, dss, coverage, logEvidence, paretoK: diagnostics.paretoK, lower, upper };
}

/** Fits one data set with every model. */
export async function scoreModels(
  data: () => Observations,
  label: Pick<ScoredFit, "truth" | "theta" | "size" | "repeat">,
  how: { plugins: readonly Plugin[]; settings: ScoreSettings; shared: SharedModel; mesh?: Mesh; seed: number },
): Promise<ScoredFit[]> {
  const { settings, shared, mesh, seed } = how;
  const fits: ScoredFit[] = [];
  let observations: Observations | undefined;
  for (const model of settings.models) {
    const isotropic = model === ISOTROPIC;
    const prior = isotropic ? settings.prior : model;
    const plugins = withEnginesRunOnce(how.plugins);
    const options = { ...shared, mesh, meshCheck: false, prior, isotropic, plugins, solver: settings.solver, seed };
    for (const loo of settings.loo) {
      try {
        const { summary } = await fit((observations ??= data()), { ...options, loo });
        fits.push({ ...label, model, loo, result: resultOf(summary), error: null });
      } catch (error) {
        fits.push({ ...label, model, loo, result: null, error: failureOf(error) });
      }
    }
  }
  return fits;
}
