import erfcinv from "@stdlib/math-base-special-erfcinv";

const normalQuantile = (probability: number): number => -Math.SQRT2 * erfcinv(2 * probability);

/** What the search starts from. */
export interface Outline {
  readonly mean: number;
  readonly sd: number;
  readonly skewness: number;
  /** Whether the distribution is on the counts. If not, it is continuous above 0. */
  readonly whole?: boolean;
  /** The largest value that it has. */
  readonly most?: number;
  /** A start for where the moments give a lower one. */
  readonly least?: number;
}

/** After these, every other step halves the bracket. */
const FREE_STEPS = 12;
const MOST_STEPS = 300;

/** Wilson and Hilferty's quantile of the shifted gamma distribution that has these moments. */
function guess({ mean, sd, skewness }: Outline, z: number): number {
  const root = z / 6 - skewness / 36;
  return mean + 2 * sd * root * (3 + skewness * root * (3 + skewness * root));
}

/**
 * The least value whose distribution function reaches the probability. The normal score is nearly straight in the log
 * of the value, so secant steps between the two need few evaluations.
 */
export function invert(cdf: (value: number) => number, probability: number, outline: Outline): number {
  const { mean, sd, whole = false, most = Infinity, least = whole ? 0 : mean / 1000 } = outline;
  if (!(probability >= 0 && probability <= 1 && mean >= 0)) return NaN;
  if (probability === 0 || mean === 0) return 0;
  if (probability === 1 || mean === Infinity) return most;
  const [z, shift] = [normalQuantile(probability), Number(whole)];
  const tolerance = 1e-10 * Math.min(probability, 1 - probability) + 4e-16 * probability;
  let [low, high, last, lastMiss] = [-shift, most, NaN, NaN];
  let next = Math.max(guess(outline, z) - shift / 2 || 0, least);

  for (let step = 0, leap = 2; step < MOST_STEPS; step++, leap *= 2) {
    const inside = whole ? Math.min(Math.max(Math.ceil(next), low + 1), high - 1) : Math.max(next, Number.MIN_VALUE);
    const value = Math.min(inside, Number.MAX_VALUE);
    const reached = cdf(value);
    if (!whole && Math.abs(reached - probability) <= tolerance) return value;
    if (reached < probability) low = value;
    else high = value;
    if (high - low <= Math.max(shift, 1e-15 * low, Number.MIN_VALUE) || low === Number.MAX_VALUE) break;

    const [at, miss] = [value + shift, normalQuantile(reached) - z];
    const slope = step === 0 ? Math.max(at, mean) / sd : (miss - lastMiss) / Math.log(at / last);
    [last, lastMiss] = [at, miss];
    next = at * Math.exp(Math.min(Math.max(-miss / slope, -leap), leap)) - shift;
    if (slope > 0 && slope < Infinity && next >= low && next <= high && (step < FREE_STEPS || step % 2 === 0)) continue;
    if (high === Infinity) next = at * Math.exp(leap);
    else if (low === -shift) next = at * Math.exp(-leap) - shift;
    else next = Math.sqrt(low + shift) * Math.sqrt(high + shift) - shift;
  }
  return high;
}
