import {
  flagOf,
  InputError,
  option,
  type PriorSettings,
  say,
  validateRate,
  validateTailStatements,
} from "@anisofield/core";
import { excess, F0 } from "./distance";

export interface PcRates {
  /** The rate of the distance f(r) κ, given v. */
  readonly lambdaTheta: number;
  /** The rate of f(r) − f(0). */
  readonly lambdaV: number;
}

/**
 * The rates that meet the prior thresholds. A rate among the `options` is taken as it is, and λ_θ is calibrated
 * against whichever λ_v results. When isotropic, κ is exponential with rate λ_θ f(0) and λ_v plays no part.
 */
export function pcRates(settings: Omit<PriorSettings, "domainLength">): PcRates {
  validateTailStatements(settings);
  const { rangeBelow, ratioAbove, isotropic, options } = settings;
  const lambdaV =
    givenRate(options, "lambdaV") ??
    validateRate(-Math.log(ratioAbove.probability) / excess(Math.log(ratioAbove.value)), {
      statement: ratioAbove,
      flag: flagOf("ratioAbove"),
    });
  const surprise = -Math.log(rangeBelow.probability);
  const exponent = isotropic ? surprise : tailExponent(surprise, lambdaV * F0);
  const lambdaTheta =
    givenRate(options, "lambdaTheta") ??
    validateRate((exponent / F0) * (rangeBelow.value / Math.sqrt(8)), {
      statement: rangeBelow,
      flag: flagOf("rangeBelow"),
    });
  return { lambdaTheta, lambdaV };
}

/**
 * With x = f(0) λ_θ t and c = f(0) λ_v, −log P[κ > t] = x + log(1 + x/c). This solves for x: it is Lambert's W, without
 * the eᶜ that overflows. In u = log(1 + x/c) the equation is convex, so Newton's steps fall to the root from above.
 */
function tailExponent(surprise: number, c: number): number {
  let u = Math.min(surprise, Math.log1p(surprise / c));
  for (let iteration = 0; iteration < 100; iteration++) {
    const next = u - (c * Math.expm1(u) + u - surprise) / (c * Math.exp(u) + 1);
    if (!(next < u)) break;
    u = next;
  }
  return c * Math.expm1(u);
}

function givenRate(options: PriorSettings["options"], name: keyof PcRates): number | undefined {
  return options?.[name] === undefined ? undefined : requireRate(name, options[name]);
}

export function requireRate(name: keyof PcRates, rate: unknown): number {
  if (typeof rate === "number" && Number.isFinite(rate) && rate > 0) return rate;
  throw new InputError({
    code: "impossible-prior",
    problem: `The PC prior's ${name}, ${typeof rate === "number" ? rate : JSON.stringify(rate)}, is not a positive number.`,
    remedy: say`Give a positive rate, or leave it out to have it follow from ${option("rangeBelow")}, ${option("ratioAbove")} and ${option("tail")}.`,
  });
}
