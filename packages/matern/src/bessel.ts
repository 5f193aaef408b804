const EULER_GAMMA = 0.5772156649015329;
/** The power series serves up to here, and the integral beyond. */
const SERIES_REACH = 2;
/** The integrand's poles lie at least 2 from the real line, so this step leaves an error of exp(4 − 4π/STEP). */
const STEP = 0.28;
const GAUSSIAN_WEIGHTS = Float64Array.from({ length: 24 }, (_, k) => STEP * Math.exp(-((k * STEP) ** 2)));

/** The modified Bessel function of the second kind and order one: Infinity at 0, NaN below. */
export function besselK1(z: number): number {
  if (z <= SERIES_REACH) return z === 0 ? Infinity : z < 0 ? NaN : (1 - decorrelation(z * z)) / z;
  // K1(z) = ∫ exp(−z cosh t) cosh t dt, in w = √(2z) sinh(t/2): a Gaussian integral, ideal for the trapezoidal rule.
  let sum = 0;
  for (let k = GAUSSIAN_WEIGHTS.length - 1; k > 0; k--) {
    const x = (k * STEP * k * STEP) / z;
    sum += (GAUSSIAN_WEIGHTS[k] * (1 + x)) / Math.sqrt(1 + x / 2);
  }
  return Math.exp(-z) * Math.sqrt(2 / z) * (sum + STEP / 2);
}

/**
 * 1 − z K1(z) from z² ≤ 4, to full relative accuracy. With q = z²/4 it is
 * Σ qᵏ⁺¹ (ψ(k + 1) + ψ(k + 2) − log q) / (k! (k + 1)!).
 */
export function decorrelation(square: number): number {
  const q = square / 4;
  if (q === 0) return 0;
  let bracket = 1 - 2 * EULER_GAMMA - Math.log(q);
  let term = q;
  let sum = 0;
  for (let k = 1; term > 1e-18 * q; k++) {
    sum += term * bracket;
    term *= q / (k * (k + 1));
    bracket += 1 / k + 1 / (k + 1);
  }
  return sum;
}
