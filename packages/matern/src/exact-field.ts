import {
  API_VERSION,
  type CovarianceOperator,
  type FieldPlugin,
  InputError,
  type KernelForm,
  option,
  type Points,
  say,
} from "@anisofield/core";
import { type Correlation, correlationFunction, tabulated } from "./correlation";
import { type Metric, metricOf, squaredDistance } from "./covariance";
import { readSmoothness, type Smoothness } from "./smoothness";

/** The packed matrix then takes 100 MB, and one factorization 4e10 operations. */
const MAX_POINTS = 5000;
const OPERATIONS_PER_PAIR = 30;

/**
 * The Matérn field by its closed-form covariance: no mesh and no discretization error, at a cubic cost.
 * Its option `smoothness` is a number, by default 1, or "estimate".
 */
export const exactField: FieldPlugin = {
  kind: "field",
  name: "exact",
  apiVersion: API_VERSION,
  description: "The closed-form Matérn covariance, for up to a few thousand points",
  needsMesh: false,
  create({ options }) {
    const smoothness = readSmoothness(options);
    return {
      parameters: ["logKappa", "v1", "v2", "logSigma", ...smoothness.parameters],
      describe: smoothness.describe,
      covariance: (points) => covariance(points, smoothness),
      kernel: { at: (parameters) => kernelAt(parameters, smoothness.at(parameters)) },
    };
  },
};

function kernelAt(parameters: ArrayLike<number>, smoothness: number): ReturnType<KernelForm["at"]> {
  const metric = metricOf(parameters[0], parameters[1], parameters[2], smoothness);
  const variance = Math.exp(2 * parameters[3]);
  if (!metric) return () => NaN;
  const { correlation, ...table } = tabulated(smoothness);
  const kernel = (x1: number, y1: number, x2: number, y2: number): number =>
    variance * correlation(squaredDistance(metric, x1 - x2, y1 - y2));
  const { alongX, alongY, acrossX, acrossY } = metric;
  return Object.assign(kernel, {
    radial: { ...table, variance, metric: [alongX, alongY, acrossX, acrossY] },
  });
}

function covariance(given: Points, smoothness: Smoothness): CovarianceOperator {
  validate(given);
  // The kept matrix would go stale if the caller reused its array.
  const points = given.slice();
  const count = points.length / 2;
  const correlations = new Float64Array((count * (count + 1)) / 2);
  let latest = [NaN];
  return {
    operations: OPERATIONS_PER_PAIR * correlations.length,
    addTo(out, parameters) {
      const variance = Math.exp(2 * parameters[3]);
      if (!Number.isFinite(variance)) return false;
      const shape = [parameters[0], parameters[1], parameters[2], smoothness.at(parameters)] as const;
      if (shape.some((value, k) => value !== latest[k])) {
        const metric = metricOf(...shape);
        if (!metric) return false;
        fillCorrelations(correlations, points, metric, correlationFunction(shape[3]));
        latest = [...shape];
      }
      addScaled(out, correlations, variance);
      return true;
    },
  };
}

function fillCorrelations(
  out: Float64Array,
  points: Points,
  { alongX, alongY, acrossX, acrossY }: Metric,
  correlation: Correlation,
): void {
  let entry = 0;
  for (let j = 0; j < points.length; j += 2) {
    const x = points[j];
    const y = points[j + 1];
    out[entry++] = 1;
    for (let i = j + 2; i < points.length; i += 2) {
      // Subtracting before scaling keeps the digits of coordinates in the millions.
      const dx = points[i] - x;
      const dy = points[i + 1] - y;
      const along = alongX * dx + alongY * dy;
      const across = acrossX * dx + acrossY * dy;
      out[entry++] = correlation(along * along + across * across);
    }
  }
}

function addScaled(out: Float64Array, values: Float64Array, scale: number): void {
  for (let i = 0; i < values.length; i++) out[i] += scale * values[i];
}

function validate(points: Points): void {
  if (points.length > 2 * MAX_POINTS) {
    throw new InputError({
      code: "too-large",
      problem: `The exact field takes at most ${MAX_POINTS} points, and there are ${points.length / 2}.`,
      remedy: say`Fit with ${option("neighbours")}, or at smoothness 1 with ${option("field", "spde")}: their cost grows far more slowly.`,
    });
  }
  const stray = points.findIndex((coordinate) => !Number.isFinite(coordinate));
  if (stray >= 0 || points.length % 2 !== 0) {
    throw new InputError({
      code: "invalid-points",
      problem: `Point ${Math.floor((stray >= 0 ? stray : points.length) / 2) + 1} does not have two finite coordinates.`,
      remedy: "Correct that point, or leave it out.",
    });
  }
}
