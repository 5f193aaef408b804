import { InputError, type Points } from "@anisofield/core";

export type Vector2 = readonly [number, number];

export interface SymmetricMatrix2 {
  readonly xx: number;
  readonly xy: number;
  readonly yy: number;
}

const sinhc = (r: number): number => (r === 0 ? 1 : Math.sinh(r) / r);

/** H_v = cosh(r) I + sinh(r)/r [[v1, v2], [v2, −v1]]: determinant one, long axis at half the angle of v. */
export function diffusionMatrix([v1, v2]: Vector2): SymmetricMatrix2 {
  const r = Math.hypot(v1, v2);
  const scale = sinhc(r);
  // cosh r ± scale v1 = e⁻ʳ + scale (r ± v1), and (r + v1)(r − v1) = v2²: nothing cancels at a large ratio.
  const sum = r + Math.abs(v1);
  const larger = Math.exp(-r) + scale * sum;
  const smaller = Math.exp(-r) + (r === 0 ? 0 : scale * v2 * (v2 / sum));
  return v1 >= 0 ? { xx: larger, xy: scale * v2, yy: smaller } : { xx: smaller, xy: scale * v2, yy: larger };
}

/** Maps points by H_v^(−1/2) = H_(−v/2), after which a field with that v is isotropic. Areas are kept. */
export function whiten(points: Points, [v1, v2]: Vector2): Points {
  const { xx, xy, yy } = diffusionMatrix([-v1 / 2, -v2 / 2]);
  const whitened = new Float64Array(points.length);
  for (let i = 0; i < points.length; i += 2) {
    whitened[i] = xx * points[i] + xy * points[i + 1];
    whitened[i + 1] = xy * points[i] + yy * points[i + 1];
  }
  return whitened;
}

/** ∂H/∂v1 and ∂H/∂v2. */
export function diffusionDerivatives([v1, v2]: Vector2): [SymmetricMatrix2, SymmetricMatrix2] {
  const r = Math.hypot(v1, v2);
  const scale = sinhc(r);
  const slope = sinhcSlope(r);
  const cross = slope * v1 * v2;
  const along = scale + slope * v1 * v1;
  return [
    { xx: scale * v1 + along, xy: cross, yy: scale * v1 - along },
    { xx: scale * v2 + cross, xy: scale + slope * v2 * v2, yy: scale * v2 - cross },
  ];
}

/** sinhc′(r)/r = (cosh r − sinhc r)/r², by its series where that difference cancels. */
function sinhcSlope(r: number): number {
  const square = r * r;
  if (r > 0.1) return (Math.cosh(r) - sinhc(r)) / square;
  return 1 / 3 + square * (1 / 30 + square * (1 / 840 + square * (1 / 45360 + square / 3991680)));
}

/** The inverse of `diffusionMatrix`. Any other positive definite matrix is first scaled to determinant one. */
export function vectorFromMatrix({ xx, xy, yy }: SymmetricMatrix2): Vector2 {
  const computed = xx * yy - xy * xy;
  // At a large ratio the determinant is mostly rounding error, and dividing by it would spoil v.
  const determinant = Math.abs(computed - 1) <= 16 * Number.EPSILON * xx * yy ? 1 : computed;
  if (!(xx > 0 && determinant > 0 && Number.isFinite(computed))) {
    throw new InputError({
      code: "invalid-anisotropy",
      problem: `The matrix [[${xx}, ${xy}], [${xy}, ${yy}]] is not finite and positive definite.`,
      remedy: "Give a matrix with a positive diagonal and a positive determinant.",
    });
  }
  const halfDifference = (xx - yy) / 2;
  const length = Math.hypot(halfDifference, xy);
  if (length === 0) return [0, 0];
  const scale = Math.asinh(length / Math.sqrt(determinant)) / length;
  return [scale * halfDifference, scale * xy];
}
