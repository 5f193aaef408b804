// jstat's incomplete beta function is wrong by 0.06 at shapes of a million, and its incomplete gamma function takes time
// in proportion to the shape. These work from the density of log x or logit x, measured from its peak.
import { LOG_ROOT_TWO_PI, logistic, stirlingRest } from "./special";

/** From this shape on the density is nearly Gaussian, and quadrature is quicker than a continued fraction. */
const LARGE = 300;
const MOST_TERMS = 2000;
/** Quadrature reaches to where the log density has fallen by about this much. */
const FALL = 45;

/** Gauss–Legendre nodes and weights on [0, 1], by Newton's method. */
function legendre(count: number): [node: number, weight: number][] {
  return Array.from({ length: count }, (_, k) => {
    let [x, slope] = [Math.cos((Math.PI * (k + 0.75)) / (count + 0.5)), 0];
    for (let step = 0; step < 6; step++) {
      let [before, value] = [1, x];
      for (let n = 2; n <= count; n++) [before, value] = [value, ((2 * n - 1) * x * value - (n - 1) * before) / n];
      slope = (count * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    return [(1 - x) / 2, 1 / ((1 - x * x) * slope * slope)];
  });
}

let rule: ReturnType<typeof legendre> | undefined;

/** The mass beyond `from`, away from 0, of a concave log density that peaks at 0 and has about this SD. */
function outerMass(logDensity: (at: number) => number, from: number, sd: number): number {
  const [side, first] = [from > 0 ? 1 : -1, logDensity(from)];
  if (first < -800) return 0;
  const slope = first - logDensity(from + side * sd);
  const length = (2 * FALL * sd) / (slope + Math.sqrt(slope * slope + 2 * FALL));
  let sum = 0;
  for (const [node, weight] of (rule ??= legendre(24)))
    sum += weight * Math.exp(logDensity(from + side * length * node));
  return length * sum;
}

/** first + top(1) / (bottom(1) + top(2) / (bottom(2) + …)), by Lentz's method. */
function fraction(first: number, top: (m: number) => number, bottom: (m: number) => number): number {
  let [value, c, d] = [first, first, 0];
  for (let m = 1; m < MOST_TERMS; m++) {
    const [a, b] = [top(m), bottom(m)];
    d = 1 / (b + a * d);
    c = b + a / c;
    value *= c * d;
    if (!(Math.abs(c * d - 1) > 1e-15)) break;
  }
  return value;
}

/** P[X ≤ its mean × exp(excess)] for a gamma variable, or the rest of the mass if `upper`. */
export function gammaTail(shape: number, excess: number, upper = false): number {
  if (Math.abs(excess) === Infinity) return Number(excess > 0 !== upper);
  const peak = Math.log(shape) / 2 - LOG_ROOT_TWO_PI - stirlingRest(shape);
  const logDensity = (at: number): number => peak + shape * (at - Math.expm1(at));
  const x = shape * Math.exp(excess);
  const isUpper = shape >= LARGE ? excess > 0 : x > shape + 1;
  let mass = Math.exp(logDensity(excess));
  if (shape >= LARGE) mass = outerMass(logDensity, excess, 1 / Math.sqrt(shape));
  else if (!isUpper) {
    let [sum, term] = [1, 1];
    for (let m = 1; term > 1e-16 * sum; m++) sum += term *= x / (shape + m);
    mass *= sum / shape;
  } else if (mass > 0) {
    mass /= fraction(
      x + 1 - shape,
      (m) => m * (shape - m),
      (m) => x + 2 * m + 1 - shape,
    );
  }
  return isUpper === upper ? Math.min(mass, 1) : Math.max(1 - mass, 0);
}

/** The fraction of DiDonato and Morris (1992), which takes x and 1 − x apart and so cancels nothing for a huge `a`. */
function betaFraction(a: number, b: number, x: number, y: number): number {
  const gap = a * y - b * x + 1;
  return fraction(
    (a / (a + 1)) * gap,
    (m) => ((a + (m - 1)) / (a + (2 * m - 1))) * (((a + b + (m - 1)) * x) / (a + (2 * m - 1))) * m * ((b - m) * x),
    (m) => m + (m * (b - m) * x) / (a + (2 * m - 1)) + ((a + m) / (a + 2 * m + 1)) * (gap + m * (1 + y)),
  );
}

/** P[logit X ≤ logit] for a Beta(a, b) variable, or the rest of the mass if `upper`. */
export function betaTail(a: number, b: number, logit: number, upper = false): number {
  if (a > b) return betaTail(b, a, -logit, !upper);
  if (Math.abs(logit) === Infinity) return Number(logit > 0 !== upper);
  const [share, excess] = [a / (a + b), logit - Math.log(a / b)];
  const curvature = a * (1 - share);
  const peak = Math.log(curvature) / 2 - LOG_ROOT_TWO_PI + stirlingRest(a + b) - stirlingRest(a) - stirlingRest(b);
  const logDensity = (at: number): number => peak + a * at - (a + b) * Math.log1p(share * Math.expm1(at));
  const [x, y] = [logistic(logit), logistic(-logit)];
  const isUpper = a >= LARGE ? excess > 0 : (b + 1) * x > (a + 1) * y;
  const mass =
    a >= LARGE
      ? outerMass(logDensity, excess, 1 / Math.sqrt(curvature))
      : Math.exp(logDensity(excess)) / (isUpper ? betaFraction(b, a, y, x) : betaFraction(a, b, x, y));
  return isUpper === upper ? Math.min(mass, 1) : Math.max(1 - mass, 0);
}
