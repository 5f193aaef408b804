import { halfAngle, kappaFromRange, ratio, type Geometry } from "@anisofield/anisotropy";
import { InputError } from "@anisofield/core";
import { requireUsualMetric } from "./covariance";

// Distances between fields of unit variance, after Llamazares-Elias, Latz and Lindgren (arXiv:2409.02331).
// The base model is isotropic, with an infinite range.

const MOST_RATIO = 1e4;
/** The integrands have poles 1/ratio from the real angles, so the rule's error is about exp(−2 × this). */
const ANGLES_PER_RATIO = 20;
const LOG_STEP = 0.2;

function kappaOf(model: Geometry): number {
  requireUsualMetric({ ...model, sigma: 1 }, "The distance between models");
  return kappaFromRange(model.range);
}

/** The mean over unit vectors e of a function of eᵀH_a e and eᵀH_b e. */
function meanOverDirections(a: Geometry, b: Geometry, term: (inA: number, inB: number) => number): number {
  const most = Math.max(ratio(a.v), ratio(b.v));
  if (most > MOST_RATIO) {
    throw new InputError({
      code: "extreme-parameters",
      problem: `A ratio of ${most.toPrecision(3)} is too large for the distance between two models.`,
      remedy: `Keep both ratios below ${MOST_RATIO}.`,
    });
  }
  const [formA, formB] = [a, b].map(({ v }) => {
    const [axis, stretch] = [halfAngle(v), ratio(v)];
    return (angle: number): number => stretch * Math.cos(angle - axis) ** 2 + Math.sin(angle - axis) ** 2 / stretch;
  });
  const count = Math.ceil(ANGLES_PER_RATIO * most);
  let sum = 0;
  for (let i = 0; i < count; i++) sum += term(formA((Math.PI * i) / count), formB((Math.PI * i) / count));
  return sum / count;
}

/** √∫ |2πξ|⁴ (S_a − S_b)² dξ, on which the PC prior rests. Without `b`, to the base model. */
export function sobolevDistance(a: Geometry, b?: Geometry): number {
  const kappa = kappaOf(a);
  if (!b) return kappa * Math.sqrt(Math.PI * (Math.cosh(2 * Math.hypot(...a.v)) + 1 / 3));
  // With k = |2πξ| in units of κ_a, the square is 4κ_a² ∫∫ (k³ S_a/4π − k³ S_b/4π)² d(log k) d(angle).
  const relative = kappaOf(b) / kappa;
  const weighted = (k: number, form: number): number => k / (1 / k + form * k) ** 2;
  const mean = meanOverDirections(a, b, (inA, inB) => {
    const bends = [-Math.log(inA) / 2, Math.log(relative) - Math.log(inB) / 2];
    const last = Math.max(...bends) + 18;
    let sum = 0;
    for (let logK = Math.min(...bends) - 7; logK < last; logK += LOG_STEP) {
      const k = Math.exp(logK);
      sum += (weighted(k, inA) - relative * weighted(k / relative, inB)) ** 2;
    }
    return sum * LOG_STEP;
  });
  return kappa * Math.sqrt(8 * Math.PI * mean);
}

/** ∫ |2πξ| S dξ = κ e^(−r/2) E(1 − e^(2r)): another unbounded distance to the base model. */
export function firstMomentDistance(model: Geometry): number {
  const kappa = kappaOf(model);
  // That is κ times a quarter of the perimeter of an ellipse with half-axes e^(±r/2), by Gauss's mean.
  const stretch = Math.sqrt(ratio(model.v));
  let [arithmetic, geometric] = [1, 1 / stretch ** 2];
  let squares = (1 + geometric ** 2) / 2;
  for (let weight = 1; arithmetic - geometric > 1e-15 * arithmetic; weight *= 2) {
    squares -= (weight * (arithmetic - geometric) ** 2) / 4;
    [arithmetic, geometric] = [(arithmetic + geometric) / 2, Math.sqrt(arithmetic * geometric)];
  }
  return (kappa * stretch * Math.PI * squares) / (2 * arithmetic);
}

/** ∫ (√S_a − √S_b)² dξ: the squared Wasserstein distance per unit of area. It is 2 to the base model, and never more. */
export function wassersteinDistance(a: Geometry, b?: Geometry): number {
  const kappa = kappaOf(a);
  if (!b) return 2;
  const logRelative = Math.log(kappaOf(b)) - Math.log(kappa);
  // The integral along each direction has a closed form.
  return meanOverDirections(a, b, (inA, inB) => {
    const x = logRelative + Math.log(inA / inB) / 2;
    const shortfall = Math.abs(x) < 1e-3 ? (x * x) / 6 - (7 * x ** 4) / 360 : 1 - x / Math.sinh(x);
    return (1 / Math.sqrt(inA) - 1 / Math.sqrt(inB)) ** 2 + (2 * shortfall) / Math.sqrt(inA * inB);
  });
}
