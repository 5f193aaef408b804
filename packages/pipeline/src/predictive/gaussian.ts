import type { Columns, GaussianMixture, Likelihood } from "@anisofield/core";
import { needsLaplace, rowMeasurements } from "@anisofield/model";
import { crps, logScore, mixtureCdf, mixtureQuantile, normalCdf } from "@anisofield/scoring";
import type { Transform } from "../data/transform";
import { sum } from "../numbers";
import { expectedThrough } from "./expected";
import { nearestAllowed, sideOf } from "./limits";
import { mixedSurprise } from "./quadrature";
import type { Draws, Forecast, Predictive } from "./types";

const CRPS_STEPS = 200;
/** Φ underflows a little beyond this. */
const FAR_TAIL = -35;

/** A measurement is Gaussian on the transform's scale, so all is in closed form. */
export function gaussianPredictive(
  likelihood: Likelihood | undefined,
  transform: Transform,
  { parameters, rowVariances }: Draws,
  columns?: Columns,
): Predictive {
  const rows =
    likelihood && needsLaplace({ likelihood, columns })
      ? parameters.map((each) => rowMeasurements(likelihood, each, columns))
      : undefined;
  const ofRow = rows && ((draw: number, row: number): number => rows[draw](row).variance(0));
  return {
    expected: expectedThrough(transform),
    noise: (draw, row, own) => (ofRow ? ofRow(draw, row) : own || 0) + rowVariances[draw],
    omitted: ofRow ?? (() => 0),
    surprises: (row, components, observed) =>
      surprisesAt(components, transform.forward(observed), sideOf(columns, row)),
    forecast: (row, mixture) => forecastOf(mixture, transform, sideOf(columns, row)),
  };
}

function surprisesAt({ means, sds }: Omit<GaussianMixture, "weights">, value: number, side: number): number[] {
  const surprises: number[] = [];
  for (let s = 0; s < means.length; s++) {
    const z = (means[s] - value) / sds[s];
    surprises.push(side === 0 ? (z * z) / 2 + Math.log(sds[s]) : -logNormalCdf(side * z));
  }
  return surprises;
}

const logNormalCdf = (z: number): number =>
  z > FAR_TAIL ? Math.log(normalCdf(z)) : -(z * z) / 2 - Math.log(-z * Math.sqrt(2 * Math.PI)) - 1 / (z * z);

function forecastOf(mixture: GaussianMixture, transform: Transform, side: number): Forecast {
  const standIn = (value: number): number =>
    side === 0 ? value : nearestAllowed(value, side, mixtureQuantile(mixture, 0.5));
  return {
    moments: () => transform.moments(mixture),
    quantile: (probability) => transform.back(mixtureQuantile(mixture, probability)),
    gaussian: (observed) => [mixture, standIn(transform.forward(observed))],
    judge(observed) {
      const value = transform.forward(observed);
      const below = mixtureCdf(mixture, value);
      const scored = standIn(value);
      return {
        from: side < 0 ? 0 : below,
        to: side > 0 ? 1 : below,
        crps: transform.name === "none" ? crps.score(mixture, scored) : transformedCrps(mixture, scored, transform),
        log:
          side === 0
            ? logScore.score(mixture, value) - transform.logSlope(observed)
            : mixedSurprise(mixture.weights, surprisesAt(mixture, value, side)),
      };
    },
  };
}

/** ∫ (F(z) − 1[z ≥ value])² d back(z), in steps that end at the observation. */
function transformedCrps(prediction: GaussianMixture, value: number, { back }: Transform): number {
  const sides = [1e-6, 1 - 1e-6].map((p, upper) => {
    const far = mixtureQuantile(prediction, p);
    if (upper ? far <= value : far >= value) return 0;
    const at = (step: number): number => value + ((far - value) * step) / CRPS_STEPS;
    let total = 0;
    for (let step = 0; step < CRPS_STEPS; step++) {
      total += (mixtureCdf(prediction, at(step + 0.5)) - upper) ** 2 * Math.abs(back(at(step + 1)) - back(at(step)));
    }
    return total;
  });
  return sum(sides);
}
