import { InputError } from "@anisofield/core";
import type { Vector2 } from "./matrix";

const DEGREE = Math.PI / 180;

export interface Axes {
  /** The long axis over the short one: at least 1. */
  readonly ratio: number;
  /** The long axis, in degrees clockwise from north. */
  readonly azimuth: number;
}

/** The shape of a correlation function. */
export interface Geometry {
  /** √8/κ: the geometric mean of the ranges along the two axes. */
  readonly range: number;
  readonly v: Vector2;
  /** The Matérn ν, 1 by default. The ellipse does not depend on it. */
  readonly smoothness?: number;
}

/** The lags at which the correlation has fallen to √8 K1(√8), about 0.14. */
export interface Ellipse extends Axes {
  /** The range along the long axis. */
  readonly major: number;
  /** The range along the short axis. */
  readonly minor: number;
  /** The long axis, in radians counter-clockwise from x. */
  readonly angle: number;
}

export const rangeFromKappa = (kappa: number): number => Math.sqrt(8) / kappa;

export const kappaFromRange = (range: number): number => Math.sqrt(8) / range;

/** The long axis in radians counter-clockwise from x, in (−π/2, π/2]. It is 0 at isotropy. */
export function halfAngle([v1, v2]: Vector2): number {
  // Adding zero turns −0 into 0, which atan2 would tell apart.
  const angle = Math.atan2(v2 + 0, v1 + 0) / 2;
  return angle === -Math.PI / 2 ? Math.PI / 2 : angle;
}

/** The long axis over the short one. */
export function ratio([v1, v2]: Vector2): number {
  return Math.exp(Math.hypot(v1, v2));
}

/** The long axis in degrees clockwise from north, in [0, 180). It is 90 at isotropy, where it means nothing. */
export function azimuth(v: Vector2): number {
  return (90 - halfAngle(v) / DEGREE) % 180;
}

export function vectorFromAxes(axes: Axes): Vector2 {
  if (!(axes.ratio >= 1 && Number.isFinite(axes.ratio) && Number.isFinite(axes.azimuth))) {
    throw new InputError({
      code: "invalid-anisotropy",
      problem: `The ratio ${axes.ratio} and the azimuth ${axes.azimuth} describe no ellipse.`,
      remedy: "Give the ratio as the long axis over the short one, at least 1, and the azimuth in degrees from north.",
    });
  }
  const r = Math.log(axes.ratio);
  const doubled = 2 * (90 - (axes.azimuth % 180)) * DEGREE;
  return [r * Math.cos(doubled) + 0, r * Math.sin(doubled) + 0];
}

export function ellipse({ range, v }: Geometry): Ellipse {
  const stretch = Math.exp(Math.hypot(v[0], v[1]) / 2);
  return { major: range * stretch, minor: range / stretch, ratio: ratio(v), azimuth: azimuth(v), angle: halfAngle(v) };
}

/** `count` points on the ellipse around the origin, counter-clockwise from the long axis. The first is not repeated. */
export function ellipsePoints(geometry: Geometry, count: number): Vector2[] {
  const { major, minor, angle } = ellipse(geometry);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return Array.from({ length: count }, (_, i) => {
    const along = major * Math.cos((2 * Math.PI * i) / count);
    const across = minor * Math.sin((2 * Math.PI * i) / count);
    return [cos * along - sin * across, sin * along + cos * across];
  });
}
