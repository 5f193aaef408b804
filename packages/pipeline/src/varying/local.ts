import { azimuth, localParameter, ratio } from "@anisofield/anisotropy";
import { createRandom, type Points } from "@anisofield/core";
import { partsOf } from "../file/description";
import { indices, orderStatistic } from "../numbers";
import { drawEnsemble } from "../posterior/sample";
import { fieldsAmong, noiseOf, type ModelPart } from "../spec/parts";
import { quantityAt, type ReportedQuantity } from "../spec/quantities";
import type { Fit } from "../types";

/** They give the azimuth's margin to about a tenth of itself. */
const MARGIN_DRAWS = 200;

/** One entry for each point, at the MAP, of the model's first field. NaN where the model has no such quantity. */
export interface LocalValues {
  /** The geometric mean of the ranges along the two axes. */
  readonly range: Float64Array;
  readonly ratio: Float64Array;
  /** Of the long axis, in degrees clockwise from the plane's north. */
  readonly azimuth: Float64Array;
  readonly sigma: Float64Array;
  readonly noise: Float64Array;
}

export interface LocalParameters extends LocalValues {
  /** Whether the fit lets anything vary. If not, every point has the same values. */
  readonly varies: boolean;
  /** With 95% probability the azimuth is within this many degrees. Knowing nothing of it gives about 85. */
  readonly azimuthMargin: Float64Array;
}

/** The parameter of a quantity at the points, as a function of all parameters. */
function reader(parts: readonly ModelPart[], names: readonly string[], points: Points, of?: ReportedQuantity) {
  const surfaces = parts.find(({ quantities }) => of && quantities.includes(of))?.surfaces;
  const local = of?.own && localParameter(surfaces, names, of.own.parameter, points);
  return (theta: readonly number[]): Float64Array => local?.values(theta) ?? new Float64Array(points.length / 2);
}

/** Also the anisotropy vectors. */
export function localValues(
  parts: readonly ModelPart[],
  names: readonly string[],
  theta: readonly number[],
  points: Points,
): LocalValues & Record<"v1" | "v2", Float64Array> {
  const [{ shape, sd }] = fieldsAmong(parts);
  const [v1, v2] = [shape?.direction?.v1, shape?.direction?.v2].map((of) => reader(parts, names, points, of)(theta));
  const [range, sigma, noise] = [shape?.range, sd, noiseOf(parts)].map((of) =>
    reader(parts, names, points, of)(theta).map((value) => (of?.own ? quantityAt(of.own, value) : NaN)),
  );
  return {
    ...{ range, sigma, noise, v1, v2 },
    ratio: v1.map((first, i) => (shape ? ratio([first, v2[i]]) : NaN)),
    azimuth: v1.map((first, i) => (shape ? azimuth([first, v2[i]]) : NaN)),
  };
}

function marginsAround(best: Float64Array, { summary, posterior }: Fit, points: Points): Float64Array {
  const parts = partsOf(summary);
  const direction = fieldsAmong(parts)[0].shape?.direction;
  const [first, second] = [direction?.v1, direction?.v2].map((of) => reader(parts, posterior.names, points, of));
  const { thetas, counts } = drawEnsemble(posterior, MARGIN_DRAWS, createRandom("margin"));
  const gaps = thetas.flatMap((theta, s) => {
    const v2 = second(theta);
    const gap = first(theta).map((v1, i) => 90 - Math.abs(90 - Math.abs(azimuth([v1, v2[i]]) - best[i])));
    return indices(counts[s]).map(() => gap);
  });
  return best.map((_, i) =>
    orderStatistic(
      gaps.map((gap) => gap[i]),
      0.95,
    ),
  );
}

/** The range, the direction, sigma and the noise at points in the fit's plane. It needs no plugins, and takes any fit. */
export function localParameters(fit: Fit, points: Points): LocalParameters {
  const parts = partsOf(fit.summary);
  const { range, ratio, azimuth, sigma, noise } = localValues(parts, fit.posterior.names, fit.posterior.mode, points);
  let margins: Float64Array | undefined;
  return {
    ...{ range, ratio, azimuth, sigma, noise },
    varies: parts.some(({ surfaces }) => surfaces),
    // It costs a hundred times as much as the rest, and a large map does not read it.
    get azimuthMargin() {
      return (margins ??= marginsAround(azimuth, fit, points));
    },
  };
}
