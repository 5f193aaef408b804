import { normalCdf } from "@anisofield/scoring";

const LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;
/** Below this the plain formulas cancel, and the continued fraction has converged in `TERMS`. */
const TAIL = -4;
const TERMS = 50;

/** log Φ(z), and its first three derivatives, each to full relative accuracy far into both tails. */
export function logNormalCdf(z: number, derivatives?: Float64Array): number {
  const logDensity = -(z * z) / 2 - LOG_ROOT_TWO_PI;
  if (z > TAIL) {
    const value = z > 0 ? Math.log1p(-normalCdf(-z)) : Math.log(normalCdf(z));
    if (derivatives) {
      const ratio = Math.exp(logDensity - value);
      derivatives[0] = ratio;
      derivatives[1] = -ratio * (z + ratio);
      derivatives[2] = -derivatives[1] * (z + 2 * ratio) - ratio;
    }
    return value;
  }
  // φ/Φ = −z + t₁, where t_k = k / (−z + t_{k+1}).
  let third = 0;
  for (let k = TERMS; k >= 3; k--) third = k / (third - z);
  const second = 2 / (third - z);
  const first = 1 / (second - z);
  const ratio = first - z;
  if (derivatives) {
    derivatives[0] = ratio;
    derivatives[1] = -ratio * first;
    derivatives[2] = ratio * first * first * second * (third - second);
  }
  return logDensity - Math.log(ratio);
}
