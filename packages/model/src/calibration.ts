import type { MarkovForm, Projection } from "@anisofield/core";
import { shortcutsOf } from "./latent";
import type { Parameters } from "./parameters";
import type { Surface } from "./types";

type Read = Surface["moments"];

interface Rung {
  readonly intended: number;
  readonly given: Float32Array;
}

interface Ladder {
  readonly rungs: readonly Rung[];
  /** Adds a rung, if there is one more. */
  extend(): boolean;
}

/**
 * A mesh gives too little variance inside a large triangle, and too much at its corners. What the data leave unknown at
 * a point is like a field that is as rough but has a shorter range. So the variance there is corrected by the mesh's
 * error for the field of that kind to which it gives the same variance.
 */
export function createCalibration(
  forms: readonly MarkovForm[],
  projections: readonly Projection[],
  reference: Parameters,
): (moments: Read, parameters: Parameters) => Read {
  const fields = forms.flatMap((form, f) => {
    const { variance, varianceLadder } = shortcutsOf(form) ?? {};
    if (!variance || !varianceLadder) return [];
    const [source, rungs] = [varianceLadder(reference.fields[f], projections[f]), [] as Rung[]];
    const extend = (): boolean => {
      const next = source.next();
      return !next.done && rungs.push(next.value) > 0;
    };
    return extend() ? [{ f, variance, ladder: { rungs, extend } }] : [];
  });
  return (moments, parameters) => (start, end) => {
    const result = moments(start, end);
    for (const { f, variance, ladder } of fields) {
      correct(ladder, variance(parameters.fields[f]), parameters.noiseVariance, start, result);
    }
    return result;
  };
}

/** Moves a draw toward or away from the mean at each site, so that draws have the corrected variances. */
export function createStretch(own: Read, corrected: Read, sites: number): (draw: Float64Array) => Float64Array {
  const { means, variances } = own(0, sites).total;
  const factors = corrected(0, sites).total.variances.map((value, i) =>
    variances[i] > 0 ? Math.sqrt(value / variances[i]) : 1,
  );
  return (draw) => draw.map((value, i) => means[i] + factors[i] * (value - means[i]));
}

function correct(ladder: Ladder, variance: number, noise: number, start: number, moments: ReturnType<Read>): void {
  const total = moments.total.variances;
  const field = moments.field.variances;
  const { rungs } = ladder;
  for (let i = 0; i < total.length; i++) {
    // Either may also hold the uncertainty of the coefficients, which no mesh touches.
    const left = Math.min(total[i], field[i]) / variance;
    let given = rungs[0].given[start + i];
    let error = rungs[0].intended - given;
    for (let k = 1; left < given; k++) {
      const more = k < rungs.length || ladder.extend();
      const nextGiven = more ? rungs[k].given[start + i] : 0;
      const nextError = more ? rungs[k].intended - nextGiven : 0;
      error = left < nextGiven ? nextError : error + ((nextError - error) * (given - left)) / (given - nextGiven);
      given = nextGiven;
    }
    // At a measurement the variance is below the noise's, on any mesh. The cube lifts that ceiling smoothly away from one.
    const ratio = total[i] / noise;
    const change = Math.min(variance * error, noise * Math.max(1, ratio * ratio * ratio) - total[i]);
    total[i] += change;
    field[i] += change;
  }
}
