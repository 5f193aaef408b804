/** The least count whose distribution function reaches the probability. `near` is where to start looking. */
export function countQuantile(cdf: (count: number) => number, probability: number, near: number): number {
  let [low, high] = [-1, Math.ceil(near)];
  while (cdf(high) < probability && high < Number.MAX_SAFE_INTEGER) [low, high] = [high, 2 * high + 1];
  while (high - low > 1 && high < Number.MAX_SAFE_INTEGER) {
    const middle = Math.floor((low + high) / 2);
    if (cdf(middle) < probability) low = middle;
    else high = middle;
  }
  return high;
}

/** The same for a distribution that is continuous above 0, by bisection in the logarithm. */
export function positiveQuantile(cdf: (value: number) => number, probability: number, near: number): number {
  if (cdf(0) >= probability) return 0;
  let [low, high] = [Math.log(near) - 600, Math.log(near) + 30];
  while (high - low > 1e-11) {
    const middle = (low + high) / 2;
    if (cdf(Math.exp(middle)) < probability) low = middle;
    else high = middle;
  }
  return Math.exp(high);
}
