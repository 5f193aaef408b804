import { type EngineSettings, InputError, option, type Posterior, say, type Target } from "@anisofield/core";
import type { Rows } from "./algebra";
import type { ModeWithCurvature } from "./curvature";
import type { Evaluator } from "./evaluator";

export const SAMPLING = "Sampling the posterior";
const ATTEMPTS_PER_DRAW = 500;

export function drawCount({ draws, budget = 0 }: EngineSettings, otherwise: number): number {
  // No count reaches a cap of NaN, so an engine would never stop.
  if (!(budget >= 0)) {
    throw new InputError({
      code: "invalid-option",
      problem: `The budget of evaluations is ${budget}.`,
      remedy: "Give a count, or leave it out.",
    });
  }
  if (draws === undefined) return Math.max(1, Math.floor(otherwise));
  if (Number.isInteger(draws) && draws >= 1) return draws;
  throw new InputError({
    code: "invalid-option",
    problem: `The number of draws is ${draws}.`,
    remedy: say`Give ${option("draws")} a whole number of at least 1, or leave it out.`,
  });
}

/** Draws until `count` points lie in the support. The others cost nothing, but count in the evidence as zeros. */
export function drawWithin(
  evaluator: Evaluator,
  count: number,
  sample: () => number[],
): { points: number[][]; attempts: number } {
  const points: number[][] = [];
  let attempts = 0;
  for (; points.length < count && attempts < ATTEMPTS_PER_DRAW * (count + 100); attempts++) {
    const point = sample();
    if (evaluator.contains(point)) points.push(point);
  }
  return { points, attempts };
}

export function refuseImproper(target: Target, engine: string): void {
  if (!target.improper) return;
  throw new InputError({
    code: "improper-prior",
    problem: `The ${engine} engine cannot sample a posterior whose prior is improper: it may have infinite mass.`,
    remedy: say`Use ${option("engine", "laplace")} or ${option("engine", "psis")}, or give a finite ${option("priorWidth")}.`,
  });
}

/** The draws that carry weight, so that nobody evaluates the others again; the mode alone if there are none. */
export function weightedDraws(
  mode: ModeWithCurvature,
  points: Rows,
  weights: ArrayLike<number>,
  values: ArrayLike<number>,
): Pick<Posterior, "draws" | "weights"> {
  const kept = points.map((_, i) => i).filter((i) => weights[i] > 0 && values[i] > -Infinity);
  if (kept.length === 0) return { draws: [mode.point], weights: [1] };
  return { draws: kept.map((i) => points[i]), weights: kept.map((i) => weights[i]) };
}

export const finiteOrNull = (x: number): number | null => (Number.isFinite(x) ? x : null);
