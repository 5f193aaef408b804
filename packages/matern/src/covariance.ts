import { type Geometry, halfAngle, kappaFromRange } from "@anisofield/anisotropy";
import { InputError } from "@anisofield/core";
import { besselK1 } from "./bessel";
import { correlationFunction } from "./correlation";

/** Up to this z² the table's relative error is below 1e-13 too. */
const TABLE_REACH = 32;
/** Larger scales could overflow in z², and smaller ones vanish. */
const MAX_LOG_SCALE = 300;

export interface MaternParameters extends Geometry {
  /** The standard deviation of the field. */
  readonly sigma: number;
}

/** A square root of κ²H⁻¹, by rows: z² is then a sum of two squares, and cannot cancel at a large ratio. */
export interface Metric {
  readonly alongX: number;
  readonly alongY: number;
  readonly acrossX: number;
  readonly acrossY: number;
}

/** Undefined where the parameters are too extreme to evaluate. */
export function metricOf(logKappa: number, v1: number, v2: number): Metric | undefined {
  const half = Math.sqrt(v1 * v1 + v2 * v2) / 2;
  if (!(Math.abs(logKappa) + half < MAX_LOG_SCALE)) return undefined;
  const angle = halfAngle([v1, v2]);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const along = Math.exp(logKappa - half);
  const across = Math.exp(logKappa + half);
  return { alongX: along * cos, alongY: along * sin, acrossX: -across * sin, acrossY: across * cos };
}

/** z² = κ² hᵀH⁻¹h for the lag h = (dx, dy). */
export function squaredDistance(metric: Metric, dx: number, dy: number): number {
  const along = metric.alongX * dx + metric.alongY * dy;
  const across = metric.acrossX * dx + metric.acrossY * dy;
  return along * along + across * across;
}

/** The metric of parameters that describe a field, or a refusal. */
export function requireMetric({ range, v, sigma }: MaternParameters): Metric {
  const metric = metricOf(Math.log(kappaFromRange(range)), v[0], v[1]);
  if (metric && sigma >= 0 && Number.isFinite(sigma * sigma)) return metric;
  throw new InputError({
    code: "invalid-parameters",
    problem: `There is no Matérn covariance with range ${range}, v (${v[0]}, ${v[1]}) and sigma ${sigma}.`,
    remedy: "Give a positive range, a sigma of zero or more, and finite values throughout.",
  });
}

/** The covariance σ² z K1(z) as a function of the lag. */
export function maternCovariance(parameters: MaternParameters): (dx: number, dy: number) => number {
  const metric = requireMetric(parameters);
  const variance = parameters.sigma * parameters.sigma;
  const correlation = correlationFunction();
  return (dx, dy) => {
    const square = squaredDistance(metric, dx, dy);
    if (square < TABLE_REACH || square === Infinity) return variance * correlation(square);
    const z = Math.sqrt(square);
    return variance * z * besselK1(z);
  };
}
