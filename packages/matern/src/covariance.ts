import { type Geometry, halfAngle, kappaFromRange } from "@anisofield/anisotropy";
import { InputError } from "@anisofield/core";
import { besselK1 } from "./bessel";
import { correlationFunction } from "./correlation";
import { isSmoothness, SMOOTHNESS_LIMITS } from "./smoothness";

/** Up to this z² the table's relative error is below 1e-13 too. */
const TABLE_REACH = 32;
/** Larger scales could overflow in z², and smaller ones vanish. */
const MAX_LOG_SCALE = 300;

export interface MaternParameters extends Geometry {
  /** The standard deviation of the field. */
  readonly sigma: number;
}

/** A square root of νκ²H⁻¹, by rows: z² is then a sum of two squares, and cannot cancel at a large ratio. */
export interface Metric {
  readonly alongX: number;
  readonly alongY: number;
  readonly acrossX: number;
  readonly acrossY: number;
}

/** Undefined where the parameters are too extreme to evaluate. */
export function metricOf(logKappa: number, v1: number, v2: number, smoothness = 1): Metric | undefined {
  // The factor √ν keeps the correlation near 0.14 at the range √8/κ.
  const logScale = logKappa + Math.log(smoothness) / 2;
  const half = Math.sqrt(v1 * v1 + v2 * v2) / 2;
  if (!(Math.abs(logScale) + half < MAX_LOG_SCALE)) return undefined;
  const angle = halfAngle([v1, v2]);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const along = Math.exp(logScale - half);
  const across = Math.exp(logScale + half);
  return { alongX: along * cos, alongY: along * sin, acrossX: -across * sin, acrossY: across * cos };
}

/** z² = νκ² hᵀH⁻¹h for the lag h = (dx, dy). */
export function squaredDistance(metric: Metric, dx: number, dy: number): number {
  const along = metric.alongX * dx + metric.alongY * dy;
  const across = metric.acrossX * dx + metric.acrossY * dy;
  return along * along + across * across;
}

/** The metric of parameters that describe a field, or a refusal. */
export function requireMetric({ range, v, sigma, smoothness = 1 }: MaternParameters): Metric {
  if (!isSmoothness(smoothness)) {
    const problem = `The smoothness cannot be ${smoothness}.`;
    throw new InputError({ code: "invalid-parameters", problem, remedy: `Give a number ${SMOOTHNESS_LIMITS}.` });
  }
  const metric = metricOf(Math.log(kappaFromRange(range)), v[0], v[1], smoothness);
  if (metric && sigma >= 0 && Number.isFinite(sigma * sigma)) return metric;
  throw new InputError({
    code: "invalid-parameters",
    problem: `There is no Matérn covariance with range ${range}, v (${v[0]}, ${v[1]}) and sigma ${sigma}.`,
    remedy: "Give a positive range, a sigma of zero or more, and finite values throughout.",
  });
}

/** The same for what is derived at ν = 1 alone. */
export function requireUsualMetric(parameters: MaternParameters, subject: string): Metric {
  const { smoothness = 1 } = parameters;
  if (smoothness === 1) return requireMetric(parameters);
  const problem = `${subject} is for smoothness 1, and this field has ${smoothness}.`;
  throw new InputError({ code: "invalid-parameters", problem, remedy: "Give a field of smoothness 1." });
}

/** The covariance σ² 2^(1−ν)/Γ(ν) z^ν K_ν(z) as a function of the lag. At ν = 1 it is σ² z K1(z). */
export function maternCovariance(parameters: MaternParameters): (dx: number, dy: number) => number {
  const metric = requireMetric(parameters);
  const variance = parameters.sigma * parameters.sigma;
  const { smoothness = 1 } = parameters;
  const correlation = correlationFunction(smoothness);
  return (dx, dy) => {
    const square = squaredDistance(metric, dx, dy);
    if (square < TABLE_REACH || square === Infinity || smoothness !== 1) return variance * correlation(square);
    const z = Math.sqrt(square);
    return variance * z * besselK1(z);
  };
}
