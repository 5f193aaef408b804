import type { Check } from "@anisofield/core";
import { ksBand, ksUniform } from "@anisofield/scoring";
import { byParameter, indices, mean, present, quantile, type ByParameter } from "../numbers";
import { runStudy } from "../run";
import { calibrationFitSchema, type CalibrationFit } from "./records";
import { calibrationHandler } from "./replicate";
import { calibrationSettings, meshOf, type CalibrationOptions, type CalibrationSettings } from "./settings";

const LARGEST_PARETO_K = 0.7;

/** Its statistics are over the fits that did not fail, and null where there is none. */
export interface CalibrationCell {
  readonly truth: string;
  readonly prior: string;
  readonly engine: string;
  readonly fits: number;
  readonly failed: number;
  /** Fits whose optimizer did not reach a mode. They are in the statistics. */
  readonly unconverged: number;
  /** The share of 95% intervals that hold the truth. */
  readonly coverage: ByParameter<number | null>;
  /** Of the Kolmogorov–Smirnov test that the ranks are uniform. */
  readonly ksP: ByParameter<number | null>;
  readonly ksStatistic: ByParameter<number | null>;
  /** The statistic stays below this with probability 0.95 when they are. */
  readonly ksBand: number | null;
  readonly medianMapError: ByParameter<number | null>;
  readonly medianLength: ByParameter<number | null>;
  readonly medianComplexity: number | null;
  readonly medianDivergence: number | null;
  /** The share of fits with k-hat above 0.7. */
  readonly highParetoK: number | null;
}

/** What `anisofield study calibration --json` prints. */
export interface CalibrationSummary {
  readonly study: "calibration";
  readonly settings: CalibrationSettings;
  readonly mesh: { readonly vertices: number } | null;
  /** The size of the interpolation's error in the log likelihood, at one posterior draw of each fit. */
  readonly interpolationError: Readonly<Record<"median" | "percentile99" | "largest", number | null>> | null;
  readonly cells: readonly CalibrationCell[];
  /** Present where an option gave a warning. */
  readonly checks?: readonly Check[];
}

export interface CalibrationStudy {
  readonly summary: CalibrationSummary;
  readonly fits: readonly CalibrationFit[];
}

/** Draws parameters from each true prior, simulates data, and fits it with each prior and engine. */
export async function calibrationStudy(options: CalibrationOptions): Promise<CalibrationStudy> {
  const settings = calibrationSettings(options);
  const mesh = meshOf(settings);
  const fits = await runStudy(
    {
      kind: "calibration",
      settings,
      tasks: indices(settings.replicates).flatMap((r) => settings.truth.map((truth) => [truth, r + 1])),
      row: calibrationFitSchema,
      rowsPerTask: settings.priors.length * settings.engines.length,
      context: async () => settings,
      createHandler: calibrationHandler,
    },
    options,
  );

  const cells = settings.truth.flatMap((truth) =>
    settings.priors.flatMap((prior) =>
      settings.engines.map((engine) =>
        summarizeCell(fits.filter((fit) => fit.truth === truth && fit.prior === prior && fit.engine === engine)),
      ),
    ),
  );
  const errors = present(fits.map(({ result }) => result?.interpolationError)).map(Math.abs);
  const [median, percentile99, largest] = [0.5, 0.99, 1].map((p) => quantile(errors, p));
  const summary: CalibrationSummary = {
    study: "calibration",
    settings,
    mesh: mesh ? { vertices: mesh.vertices.length / 2 } : null,
    interpolationError: errors.length > 0 ? { median, percentile99, largest } : null,
    cells,
  };
  return { summary, fits };
}

function summarizeCell(fits: readonly CalibrationFit[]): CalibrationCell {
  const [{ truth, prior, engine }] = fits;
  const good = fits.flatMap(({ theta, result }) => (result ? [{ theta, ...result }] : []));
  const median = (of: (fit: (typeof good)[number]) => number | null): number | null =>
    quantile(present(good.map(of)), 0.5);
  const tests = indices(5).map((k) => (good.length > 0 ? ksUniform(good.map(({ rank }) => rank[k])) : undefined));
  return {
    ...{ truth, prior, engine, fits: fits.length, failed: fits.length - good.length },
    unconverged: good.filter(({ converged }) => !converged).length,
    coverage: byParameter((k) =>
      mean(good.map(({ theta, lower, upper }) => Number(lower[k] <= theta[k] && theta[k] <= upper[k]))),
    ),
    ksP: byParameter((k) => tests[k]?.p ?? null),
    ksStatistic: byParameter((k) => tests[k]?.statistic ?? null),
    ksBand: good.length > 0 ? ksBand(good.length, 0.95) : null,
    medianMapError: byParameter((k) => median(({ theta, map }) => Math.abs(map[k] - theta[k]))),
    medianLength: byParameter((k) => median(({ lower, upper }) => upper[k] - lower[k])),
    medianComplexity: median(({ complexity }) => complexity),
    medianDivergence: median(({ divergence }) => divergence),
    highParetoK: mean(present(good.map(({ paretoK }) => paretoK)).map((k) => Number(k > LARGEST_PARETO_K))),
  };
}
