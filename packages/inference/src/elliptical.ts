import type { Random } from "@anisofield/core";
import jStat from "jstat";
import { cholesky, type Rows, type Vector } from "./algebra";

/** Of every Student-t here. Its sampler is written for this number. */
export const DEGREES = 4;

export interface Distribution {
  sample(random: Random): number[];
  logDensity(point: Vector): number;
}

/** A centre and a scale matrix LLᵀ, laid out for loops that run once a draw. */
export class Ellipsoid {
  readonly centre: Vector;
  readonly scale: Rows;
  /** log|L| */
  readonly logVolume: number;
  private readonly origin: Float64Array;
  /** L's rows one after another, and the reciprocals of its diagonal. */
  private readonly factor: Float64Array;
  private readonly reciprocals: Float64Array;
  private readonly scratch: Float64Array;

  constructor(centre: Vector, scale: Rows) {
    const lower = cholesky(scale);
    this.centre = centre;
    this.scale = scale;
    this.logVolume = lower.reduce((sum, row, i) => sum + Math.log(row[i]), 0);
    this.origin = Float64Array.from(centre);
    this.factor = Float64Array.from(lower.flatMap((row, i) => row.slice(0, i + 1)));
    this.reciprocals = Float64Array.from(lower, (row, i) => 1 / row[i]);
    this.scratch = new Float64Array(centre.length);
  }

  /** |L⁻¹(x − centre)|² */
  squaredDistance(point: Vector): number {
    const { origin, factor, reciprocals, scratch } = this;
    let sum = 0;
    for (let i = 0, at = 0; i < origin.length; i++, at++) {
      let rest = point[i] - origin[i];
      for (let j = 0; j < i; j++) rest -= factor[at++] * scratch[j];
      const whitened = (scratch[i] = rest * reciprocals[i]);
      sum += whitened * whitened;
    }
    return sum;
  }

  /** from + stretch · Lz, for a standard normal z. */
  scatter(from: Vector, stretch: number, random: Random): number[] {
    const { factor, scratch } = this;
    const point: number[] = [];
    for (let i = 0, at = 0; i < scratch.length; i++) {
      scratch[i] = random.normal();
      let sum = 0;
      for (let j = 0; j <= i; j++) sum += factor[at++] * scratch[j];
      point.push(from[i] + stretch * sum);
    }
    return point;
  }
}

export function gaussian(centre: Vector, covariance: Rows): Distribution {
  const shape = new Ellipsoid(centre, covariance);
  const logHeight = -shape.logVolume - (centre.length / 2) * Math.log(2 * Math.PI);
  return {
    sample: (random) => shape.scatter(centre, 1, random),
    logDensity: (point) => logHeight - shape.squaredDistance(point) / 2,
  };
}

export class Student extends Ellipsoid {
  /** The density at the centre. */
  readonly height: number;

  constructor(centre: Vector, scale: Rows) {
    super(centre, scale);
    const half = centre.length / 2;
    const logGammas = jStat.gammaln(DEGREES / 2 + half) - jStat.gammaln(DEGREES / 2);
    this.height = Math.exp(logGammas - half * Math.log(DEGREES * Math.PI) - this.logVolume);
  }

  sample(random: Random): number[] {
    const chiSquare = -2 * Math.log(random.uniform() * random.uniform());
    return this.scatter(this.centre, Math.sqrt(DEGREES / chiSquare), random);
  }

  /** Polynomial tails do not underflow, so mixtures can be summed with no logarithm or power. */
  densityAt(squaredDistance: number): number {
    const base = DEGREES / (DEGREES + squaredDistance);
    const halves = DEGREES + this.centre.length;
    let density = halves % 2 === 1 ? this.height * Math.sqrt(base) : this.height;
    for (let k = 2; k <= halves; k += 2) density *= base;
    return density;
  }

  density(point: Vector): number {
    return this.densityAt(this.squaredDistance(point));
  }
}
