import { option, say, type Check, type Posterior, type Random } from "@anisofield/core";
import { resample } from "@anisofield/inference";
import { note } from "../checks/check";
import type { FitContext } from "../context";
import { clamp } from "../numbers";
import type { Fit } from "../types";
import type { Objective } from "./objective";

// Work is budgeted in operations, not seconds, so that a seed gives one result on every machine.
const SAMPLING_OPERATIONS = 1.2e12;
const LEAST_EVALUATIONS = 400;
const MOST_EVALUATIONS = 40_000;

export interface Sampled {
  readonly engine: string;
  readonly posterior: Posterior;
  readonly checks: readonly Check[];
  /** Equally weighted points that stand for the draws in averages, where the sampler has its own. */
  readonly few?: readonly (readonly number[])[];
}

export async function samplePosterior(
  { registry, options }: FitContext,
  objective: Objective,
  mode: readonly number[],
  random: Random,
): Promise<Sampled> {
  const { signal, onProgress, draws } = options;
  const affordable = Math.floor(SAMPLING_OPERATIONS / objective.session.model.operations);
  const tooDear = affordable < LEAST_EVALUATIONS && options.engine === undefined && draws === undefined;
  const cheap = tooDear ? registry.list("engine").find(({ name }) => name === "laplace") : undefined;
  const engine = cheap ?? registry.get("engine", options.engine);

  if (mode.length === 0) {
    const [logEvidence] = await objective.session.ask("value", [objective.expand([])]);
    const diagnostics = { converged: true, flat: [] };
    const posterior = { mode, modeCovariance: [], draws: [[]], weights: [1], logEvidence, diagnostics };
    return { engine: engine.name, posterior, checks: [] };
  }
  const budget = clamp(affordable, LEAST_EVALUATIONS, MOST_EVALUATIONS);
  const posterior = await engine.run(objective.target(mode), { random, draws, budget, signal, onProgress });
  const cost = note(
    "cost",
    "Sampling a model this large would take long, so the posterior is the Gaussian at its mode (laplace).",
    say`With much data the two are close. To sample all the same, add ${option("engine", "adaptive")} ${option("draws", "2000")}.`,
  );
  return { engine: engine.name, posterior, checks: cheap ? [cost] : [] };
}

/** A few draws that stand for the posterior, each once, with how often the resample took it. */
export interface Ensemble {
  readonly thetas: readonly (readonly number[])[];
  readonly counts: readonly number[];
}

/** Fewer draws than this say less than the mode does. */
const LEAST_ENSEMBLE = 8;

export function drawEnsemble(
  { mode, draws, weights }: Pick<Posterior, "mode" | "draws" | "weights">,
  size: number,
  random: Random,
): Ensemble {
  if (size < LEAST_ENSEMBLE || draws.length === 1) return { thetas: [mode], counts: [1] };
  const counts = new Map<number, number>();
  for (const index of resample(weights, Math.floor(size), random)) counts.set(index, (counts.get(index) ?? 0) + 1);
  return { thetas: [...counts.keys()].map((index) => draws[index]), counts: [...counts.values()] };
}

/** The sigma points where there are some, or the mode alone where they are too dear. */
export function sigmaEnsemble({ sigmaPoints, mode }: Fit["posterior"], affordable: number): Ensemble | undefined {
  if (!sigmaPoints?.length) return undefined;
  const thetas = sigmaPoints.length <= affordable ? sigmaPoints : [mode];
  return { thetas, counts: thetas.map(() => 1) };
}
