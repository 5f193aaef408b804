import { ellipse } from "@anisofield/anisotropy";
import { maternCovariance } from "@anisofield/matern";
import { partsOf, responseOf, type Fit } from "@anisofield/pipeline";
import { max, mean, range, sum } from "d3-array";
import { MUTED, shorten, WIDTH, type Figure } from "../draw/figure";
import { boxOf, type Position } from "../draw/plane";
import { plotFigure } from "../draw/plot";
import { axisOf, leftMarginOf } from "../draw/ticks";
import { clamp, quantiles, withUnit } from "../numbers";
import { AXIS_COLOURS, axisDirections, axisKeys } from "./anisotropy";
import { geometryOf, isRound, medianGeometry, posteriorSample, scalesOf, thetaOf, varies } from "./context";
import { semivariances } from "./semivariance";

const BINS = 12;
/** gstat's default for four directions. */
const TOLERANCE_DEGREES = 22.5;
/** A mean of fewer squares is off by more than half of itself. */
const LEAST_PAIRS = 5;
const DRAWS = 200;
const CURVE_POINTS = 32;
const ANGLES = 7;

/** Limits and other likelihoods leave no residuals on the field's scale. */
export const hasVariogram = ({ summary, data }: Fit): boolean =>
  !responseOf(summary).link &&
  !data.columns?.censored?.some(Boolean) &&
  partsOf(summary).every(({ kind, shape, sd }) => kind !== "field" || (shape?.smoothness && sd));

/** The model's semivariance at one time, as a function of the lag, for one draw of the parameters. */
function semivarianceAt(fit: Fit, draw: readonly number[]): (dx: number, dy: number) => number {
  const theta = thetaOf(fit, draw);
  const nugget = sum(partsOf(fit.summary), ({ kind, perRow, sd }) =>
    sd && (perRow || kind === "likelihood") ? sd.of(theta) ** 2 : 0,
  );
  const fields = scalesOf(fit.summary).map((scale) => ({
    // A field over time has a lasting part and a changing one, with the same correlation.
    sill: sum(scale.quantities, (each) =>
      each === scale.sd || each.name === scale.time?.sd ? each.of(theta) ** 2 : 0,
    ),
    correlation: maternCovariance({ ...geometryOf(fit, draw, scale), sigma: 1 }),
  }));
  return (dx, dy) => fields.reduce((total, { sill, correlation }) => total + sill * (1 - correlation(dx, dy)), nugget);
}

/** The model's curve is averaged over the same sector as the pairs, or a long ellipse would seem not to fit them. */
function fittedCurves(fit: Fit, directions: readonly Position[], tolerance: number, cutoff: number) {
  const models = posteriorSample(fit, DRAWS).map((draw) => semivarianceAt(fit, draw));
  return directions.map(([x, y]) => {
    const angles = range(0.5, ANGLES).map((k) => Math.atan2(y, x) + tolerance * ((2 * k) / ANGLES - 1));
    return range(CURVE_POINTS + 1).map((k) => {
      const distance = cutoff * (k / CURVE_POINTS) ** 1.5;
      const lags = angles.map((angle) => [distance * Math.cos(angle), distance * Math.sin(angle)]);
      const values = models.map((model) => mean(lags, ([dx, dy]) => model(dx, dy)) ?? 0);
      const [lower, median, upper] = quantiles(values, [0.025, 0.5, 0.975]);
      return { distance, lower, median, upper };
    });
  });
}

export function variogramFigure(fit: Fit): Promise<Figure> {
  const { summary, data } = fit;
  const scales = scalesOf(summary);
  const middle = medianGeometry(summary, scales[0]);
  const round = scales.every((scale) => isRound(summary, scale));
  const { x, y } = boxOf(data.points);
  const diagonal = Math.hypot(x[1] - x[0], y[1] - y[0]);
  const longest = max(scales, (scale) => ellipse(medianGeometry(summary, scale)).major) ?? diagonal;
  // Far enough to see the sill. Pairs further apart than this share of the diagonal come only from the data's rim.
  const cutoff = clamp(1.5 * longest, diagonal / 20, diagonal / 2.5);
  const directions = axisDirections(middle).slice(0, round ? 1 : 2);
  const tolerance = ((round ? 90 : TOLERANCE_DEGREES) * Math.PI) / 180;
  const lags = semivariances(fit, { directions, tolerance: round ? Math.PI : tolerance, cutoff, bins: BINS }).map(
    (each) => each.filter(({ pairs }) => pairs >= LEAST_PAIRS),
  );
  const curves = fittedCurves(fit, directions, tolerance, cutoff);

  const heights = [...lags.flat().map((lag) => lag.semivariance), ...curves.flat().map(({ median }) => median)];
  // A long range leaves the sill unknown, and its band must not flatten the rest.
  const top = clamp(
    max(curves.flat(), ({ upper }) => upper) ?? 0,
    1.05 * Math.max(...heights),
    1.5 * Math.max(...heights),
  );
  const yAxis = axisOf([Math.min(0, ...heights), top], 1000);
  const marginLeft = leftMarginOf(yAxis);
  const most = max(lags.flat(), ({ pairs }) => pairs) ?? 1;
  const { scale, unit, modelled } = responseOf(summary);
  const subject = shorten(modelled, 26);
  const caption = [
    `Each dot is half the mean squared difference between pairs of ${data.covariates.length > 0 ? "residuals from the covariates" : "observations"}${data.columns?.time ? " of the same time" : ""}. Larger dots have more pairs.`,
    data.columns?.error || data.columns?.group ? "The variance of known errors and of groups is left out." : "",
    `The lines are the fitted model${varies(summary) ? " at its average parameters" : ""}, with 95% bands.`,
    round ? "" : `Dots and lines both cover the directions within ${TOLERANCE_DEGREES}° of their axis.`,
    varies(summary)
      ? "The dots mix places whose parameters differ, so they may lie far from the lines."
      : "The model is not fitted to the dots, so some will lie outside the bands, most of all at long distances.",
  ];
  return plotFigure({
    name: "variogram",
    title: "The variogram",
    caption: caption.filter(Boolean).join(" "),
    legend: axisKeys(middle, round),
    plot: (Plot) => ({
      ...{ height: 340, marginLeft, marginRight: 28 },
      x: { label: withUnit("Distance", summary.data.unit), ...axisOf([0, cutoff], WIDTH - marginLeft - 28) },
      y: {
        label: withUnit(`Semivariance of ${subject}`, unit && !scale ? `${unit}, squared` : null),
        ...yAxis,
        grid: true,
      },
      r: { type: "identity" },
      marks: [
        curves.map((curve, k) =>
          Plot.areaY(curve, {
            ...{ x: "distance", y1: ({ lower }) => Math.min(lower, top), y2: ({ upper }) => Math.min(upper, top) },
            ...{ fill: AXIS_COLOURS[k], fillOpacity: 0.14 },
          }),
        ),
        curves.map((curve, k) =>
          Plot.line(curve, { x: "distance", y: "median", stroke: AXIS_COLOURS[k], strokeWidth: 2 }),
        ),
        lags.map((each, k) =>
          each.length === 0
            ? null
            : Plot.dot(each, {
                ...{ x: "distance", y: "semivariance", r: ({ pairs }) => 2 + 3.5 * Math.sqrt(pairs / most) },
                ...{ fill: AXIS_COLOURS[k], stroke: "#fff", strokeWidth: 0.8 },
              }),
        ),
        Plot.ruleY([0], { stroke: MUTED }),
      ],
    }),
  });
}
