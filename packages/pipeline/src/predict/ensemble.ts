import { option, say, type Check, type Random } from "@anisofield/core";
import type { Predictor } from "@anisofield/model";
import { note } from "../checks/check";
import { counted } from "../format";
import { clamp, sum } from "../numbers";
import { requireCount } from "../spec/options";
import { refuseUnevaluable } from "../posterior/prior-faults";
import { sigmaEnsemble, type Ensemble } from "../posterior/sample";
import type { Fit } from "../types";
import { balancedEnsemble } from "./balance";
import type { PredictOptions } from "./types";

const DRAWS = 100;
// Each site costs time for each draw, so a large map takes fewer.
const LARGE_MAP_DRAWS = 40;
const SITE_DRAWS = 5e6;
const PREVIEW_DRAWS = 16;
// What the default number of draws may cost. Kriging without a mesh does fewer operations a second.
const OPERATIONS = { mesh: 5e11, kernel: 5e10, preview: 4e9 };
const BYTES = 8e8;
const MOST_BYTES = 4e9;

/**
 * Chooses values of the parameters, and hands them to `average`, which returns those that it could evaluate.
 * `draws` counts a value as often as the resample took it.
 */
export async function withEnsemble(
  fit: Fit,
  predictor: Predictor,
  sites: number,
  options: PredictOptions,
  random: Random,
  average: (ensemble: Ensemble) => Promise<Ensemble>,
): Promise<{ ensemble: Ensemble; draws: number; notes: readonly Check[] }> {
  const budget = OPERATIONS[options.preview ? "preview" : fit.model.meshes.length > 0 ? "mesh" : "kernel"];
  const wanted = options.preview ? PREVIEW_DRAWS : clamp(SITE_DRAWS / sites, LARGE_MAP_DRAWS, DRAWS);
  const affordable = Math.min(wanted, budget / predictor.operations, BYTES / predictor.bytes);
  requireCount("draws", options.draws, 1, Math.max(Math.floor(MOST_BYTES / predictor.bytes), 1));
  const few = options.draws === undefined ? sigmaEnsemble(fit.posterior, affordable) : undefined;
  const { thetas, counts } = few ?? balancedEnsemble(fit.posterior, options.draws ?? affordable, random);
  let ensemble = await average({ thetas, counts });

  const notes: Check[] = [];
  const [draws, lost] = [sum(ensemble.counts), sum(counts) - sum(ensemble.counts)];
  if (lost > 0) {
    const message = `${counted(lost, "draw")} of ${sum(counts)} had parameters too extreme to compute, and took no part.`;
    notes.push(
      note("draws-failed", message, say`Tighten the prior thresholds, or fit with ${option("engine", "adaptive")}.`),
    );
  }
  if (draws === 0) ensemble = await average({ thetas: [fit.posterior.mode], counts: [1] });
  if (ensemble.thetas.length === 0) refuseUnevaluable();
  if (
    options.draws === undefined &&
    (few ? few.thetas.length === 1 : affordable < wanted) &&
    fit.posterior.draws.length > 1
  ) {
    const used = draws > 1 ? `averages over ${draws} draws of the parameters` : "is taken at the MAP alone";
    notes.push(
      note("cost", `The problem is large, so the prediction ${used}.`, say`For more, give ${option("draws", DRAWS)}.`),
    );
  }
  return { ensemble, draws: sum(ensemble.counts), notes };
}
