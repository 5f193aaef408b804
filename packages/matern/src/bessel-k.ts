// The modified Bessel function of the second kind, of any order, by the two methods of Temme (1975).

const EULER_GAMMA = 0.5772156649015329;
/** The power series serves up to here, and the continued fraction beyond. */
const SERIES_REACH = 2;
/** The fraction's nth term is about exp(−√(8zn)), which this many over z take below the last place. */
const DEPTH = 200;
/** At μ = ½, the term of log Γ(1 + μ) in this power is below the last place. */
const LAST_POWER = 51;
/** The terms of ζ that are summed. Euler and Maclaurin's formula gives the rest to 1e-17. */
const ZETA_TERMS = 40;

type Pair = [lower: number, upper: number];

let oddZetas: number[] | undefined;

function zeta(power: number): number {
  const n = ZETA_TERMS;
  const second = ((power + 1) * (power + 2)) / (60 * n * n);
  const third = ((power + 3) * (power + 4)) / (42 * n * n);
  let sum = (n / (power - 1) + 1 / 2 + (power / (12 * n)) * (1 - second * (1 - third))) / n ** power;
  for (let k = n - 1; k > 0; k--) sum += k ** -power;
  return sum;
}

const sinhc = (x: number): number => (x === 0 ? 1 : Math.sinh(x) / x);

/** Γ(1 + μ) is exp(even + μ · slope) for |μ| ≤ ½. Kept apart, the two parts cancel nothing near μ = 0. */
function logGammaParts(mu: number): { even: number; slope: number } {
  oddZetas ??= Array.from({ length: (LAST_POWER - 1) / 2 }, (_, k) => zeta(2 * k + 3) / (2 * k + 3));
  const slope = -EULER_GAMMA - oddZetas.reduceRight((sum, term) => (sum + term) * mu * mu, 0);
  return { even: mu === 0 ? 0 : Math.log((Math.PI * mu) / Math.sin(Math.PI * mu)) / 2, slope };
}

/** Γ(x), for x above 0 and small enough to reach by steps of one. */
export function gamma(x: number): number {
  const steps = Math.round(x);
  const mu = x - steps;
  const { even, slope } = logGammaParts(mu);
  let value = Math.exp(even + mu * slope);
  for (let k = 1; k < steps; k++) value *= mu + k;
  return steps === 0 ? value / x : value;
}

/** K of the orders μ and μ + 1, for |μ| ≤ ½ and small z. */
function series(mu: number): (z: number) => Pair {
  const { even, slope } = logGammaParts(mu);
  const scale = Math.exp(even);
  return (z) => {
    const exponent = Math.log(2 / z) + slope;
    // p and q are Γ(1 ± μ) (z/2)^∓μ / 2, and f is (p − q)/μ. Each carries the term's (z²/4)ᵏ/k!.
    let p = (scale * Math.exp(mu * exponent)) / 2;
    let q = (scale * scale) / (4 * p);
    let f = scale * exponent * sinhc(mu * exponent);
    let [lower, upper] = [f, p];
    for (let k = 1; Math.abs(f) + p > 1e-18 * Math.min(Math.abs(lower), Math.abs(upper)); k++) {
      const factor = (z * z) / (4 * k);
      f = (factor * (k * f + p + q)) / (k * k - mu * mu);
      p *= factor / (k - mu);
      q *= factor / (k + mu);
      lower += f;
      upper += p - k * f;
    }
    return [lower, (2 * upper) / z];
  };
}

/** The same for large z, from the ratios of Kummer's U(μ + ½ + n, 2μ + 1, 2z), whose weighted sum is known. */
function fraction(mu: number, z: number): Pair {
  let ratio = 0;
  let sum = 1;
  for (let n = Math.ceil(DEPTH / z) + 12; n > 0; n--) {
    ratio = 1 / (2 * (n + z) - ((n + 0.5) ** 2 - mu * mu) * ratio);
    sum = 1 + (((n - 0.5) ** 2 - mu * mu) / n) * ratio * sum;
  }
  const lower = (Math.sqrt(Math.PI / (2 * z)) * Math.exp(-z)) / sum;
  return [lower, lower * (1 + (mu + 0.5 + (mu * mu - 0.25) * ratio) / z)];
}

/** K of the orders ν − 1 and ν, as a function of z above 0. */
export function besselPair(order: number): (z: number) => Pair {
  if (order < 0.5) {
    // K is even in its order.
    const reflected = besselPair(1 - order);
    return (z) => reflected(z).reverse() as Pair;
  }
  const steps = Math.round(order);
  const mu = order - steps;
  const near = series(mu);
  return (z) => {
    const pair = z <= SERIES_REACH ? near(z) : fraction(mu, z);
    for (let k = 1; k < steps; k++) {
      const next = pair[0] + ((2 * (mu + k)) / z) * pair[1];
      pair[0] = pair[1];
      pair[1] = next;
    }
    return pair;
  };
}
