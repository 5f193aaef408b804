const SQRT_TWO_PI = Math.sqrt(2 * Math.PI);

/** f(0), where f(r) = √(π (3 cosh 2r + 1)/3) = √(f(0)² + 2π sinh² r). */
export const F0: number = Math.sqrt((4 * Math.PI) / 3);

/** f(r) − f(0), without cancellation near isotropy. */
export function excess(r: number): number {
  const s = SQRT_TWO_PI * Math.sinh(r);
  return s > 1e100 ? s : (s * s) / (Math.sqrt(F0 * F0 + s * s) + F0);
}

/** The r at which f(r) − f(0) has this value. */
export function inverseExcess(value: number): number {
  return Math.asinh((Math.sqrt(value) * Math.sqrt(value + 2 * F0)) / SQRT_TWO_PI);
}

/** The distance f(|v|) κ from the base model, which is isotropic and has an infinite range. */
export function pcDistance({ kappa, v }: { readonly kappa: number; readonly v: readonly [number, number] }): number {
  return (F0 + excess(Math.hypot(v[0], v[1]))) * kappa;
}
