import type { Points } from "@anisofield/core";
import { extent, roundingOf } from "../geometry";

/** The input's size in the frame's units. */
const RESOLUTION = 2 ** 28;

/**
 * Coordinates centred on the input and scaled to its size. Input is rounded to whole units there, which the polygon
 * clipper needs, and which makes shifted or rescaled input the same numbers, so that every tie falls the same way.
 */
export interface Frame {
  /** The input's larger side. */
  readonly size: number;
  /** How far the input's own rounding may have moved a point. */
  readonly noise: number;
  length(value: number): number;
  /** Not yet rounded. */
  enter(points: Points): Points;
  leaveX(x: number): number;
  leaveY(y: number): number;
}

export function createFrame(points: Points, maxEdge: number, extension: number): Frame {
  const bounds = extent(points);
  const { minX, minY, maxX, maxY } = bounds;
  const magnitude = Math.max(-minX, -minY, maxX, maxY);
  const spread = Math.max(maxX - minX, maxY - minY);
  const size = spread > 1e-11 * magnitude ? spread : maxEdge;
  const unit = Math.max(size, extension / 64) / RESOLUTION;
  const centre = [(minX + maxX) / 2, (minY + maxY) / 2];
  const length = (value: number): number => Math.fround(value / unit);
  return {
    size: length(size),
    noise: roundingOf(bounds) / unit,
    length,
    enter: (given) => given.map((value, i) => (value - centre[i & 1]) / unit),
    leaveX: (x) => centre[0] + x * unit,
    leaveY: (y) => centre[1] + y * unit,
  };
}
