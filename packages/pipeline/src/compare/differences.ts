import type { Observations } from "@anisofield/core";
import { mean, standardDeviation } from "../numbers";
import { scoredIndices } from "../predict/scores";
import { nearestAllowed, sideOf } from "../predictive/limits";
import type { Pointwise } from "../types";
import type { ComparedModel, Difference } from "./types";

/** Of a model's scores from those of a reference, paired by row. `units` are those of the plan of the folds. */
export function differencesOf(
  { values, columns }: Observations,
  own: Pointwise,
  reference: Pointwise,
  units?: readonly number[],
): ComparedModel["differences"] {
  const scored = scoredIndices(reference, values.length);
  const squaresOf = ({ mean: guesses }: Pointwise): number[] =>
    guesses.map((guess, k) => (guess - nearestAllowed(values[scored[k]], sideOf(columns, scored[k]), guess)) ** 2);
  const groups = units && scored.map((i) => units[i]);
  const of = (score: "crps" | "dss" | "log"): Difference => difference(own[score], reference[score], groups);
  return {
    se: difference(squaresOf(own), squaresOf(reference), groups),
    crps: of("crps"),
    dss: of("dss"),
    log: of("log"),
  };
}

function difference(scores: readonly number[], reference: readonly number[], groups?: readonly number[]): Difference {
  const gaps = scores.map((score, i) => score - reference[i]);
  const average = mean(gaps);
  if (!groups) return { mean: average, se: standardDeviation(gaps) / Math.sqrt(gaps.length) };
  const totals = new Map<number, number>();
  gaps.forEach((gap, i) => totals.set(groups[i], (totals.get(groups[i]) ?? 0) + (gap - average)));
  return { mean: average, se: (standardDeviation([...totals.values()]) * Math.sqrt(totals.size)) / gaps.length };
}
