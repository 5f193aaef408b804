import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import { excess, F0, inverseExcess } from "./distance";
import type { PcRates } from "./rates";

/** Beyond this many SDs a normal tail nears underflow, and its asymptotic series is exact to rounding. */
const FAR = 30;

/** From three standard normals (Y1, Y2, Y3) to (log κ, v1, v2), which then has the PC prior. */
export function pcFromGaussian(normals: ArrayLike<number>, { lambdaTheta, lambdaV }: PcRates): number[] {
  const length = Math.hypot(normals[0], normals[1]);
  const above = (length * length) / (2 * lambdaV);
  const scale = length === 0 ? 0 : inverseExcess(above) / length;
  const logKappa = logExponentialFromNormal(normals[2]) - Math.log(lambdaTheta) - Math.log(F0 + above);
  return [logKappa, scale * normals[0], scale * normals[1]];
}

/** The inverse of `pcFromGaussian`. */
export function pcToGaussian(point: ArrayLike<number>, { lambdaTheta, lambdaV }: PcRates): number[] {
  const r = Math.hypot(point[1], point[2]);
  const above = excess(r);
  const scale = r === 0 ? 0 : Math.sqrt(2 * lambdaV * above) / r;
  const third = normalFromLogExponential(point[0] + Math.log(lambdaTheta) + Math.log(F0 + above));
  return [scale * point[1], scale * point[2], third];
}

/** log E for the standard exponential E = −log(1 − Φ(y)), always through the smaller tail. */
function logExponentialFromNormal(y: number): number {
  if (y > FAR) return Math.log((y * y) / 2 + logMills(y));
  if (y < -FAR) return -(y * y) / 2 - logMills(-y);
  const tail = erfc(Math.abs(y) / Math.SQRT2) / 2;
  return Math.log(y > 0 ? -Math.log(tail) : -Math.log1p(-tail));
}

function normalFromLogExponential(logValue: number): number {
  const value = Math.exp(logValue);
  const farSurprise = (FAR * FAR) / 2 + logMills(FAR);
  if (value > farSurprise) return farQuantile(value);
  if (-logValue > farSurprise) return -farQuantile(-logValue);
  if (value > Math.LN2) return Math.SQRT2 * erfcinv(2 * Math.exp(-value));
  return -Math.SQRT2 * erfcinv(-2 * Math.expm1(-value));
}

/** −log(1 − Φ(y)) − y²/2 for a large y. */
function logMills(y: number): number {
  const t = 1 / (y * y);
  return Math.log(y * Math.sqrt(2 * Math.PI)) - Math.log1p(-t * (1 - 3 * t * (1 - 5 * t * (1 - 7 * t * (1 - 9 * t)))));
}

/** The large y with −log(1 − Φ(y)) = surprise. Each round gains a factor y². */
function farQuantile(surprise: number): number {
  let y = Math.sqrt(2 * surprise);
  for (let round = 0; round < 6 && y < Infinity; round++) y = Math.sqrt(2 * (surprise - logMills(y)));
  return y;
}
