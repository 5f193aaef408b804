import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";

/** Φ(z), to full relative accuracy in the lower tail. For the upper tail take Φ(−z). */
export function normalCdf(z: number): number {
  return erfc(-z / Math.SQRT2) / 2;
}

/** Φ⁻¹(p): ±Infinity at the ends, and NaN outside [0, 1]. */
export function normalQuantile(probability: number): number {
  const z = 0 - Math.SQRT2 * erfcinv(2 * probability);
  // erfcinv loses a few digits in the farthest tail; one Newton step restores them while Φ is a normal double.
  return z < -20 && z > -37.5 ? z - (normalCdf(z) - probability) / normalDensity(z) : z;
}

export function normalDensity(z: number): number {
  return Math.exp(-(z * z) / 2) / Math.sqrt(2 * Math.PI);
}
