import type { Support } from "./contracts/plugin";
import type { PriorSettings, TailStatement } from "./contracts/prior";
import { InputError } from "./errors";
import { flagOf, option, say, type Phrase } from "./phrase";

const DEFAULT_WIDTH = 20;

function refuse(problem: string | Phrase, remedy: string | Phrase): never {
  throw new InputError({ code: "impossible-prior", problem, remedy });
}

/** Refuses statements that no prior can meet. */
export function validateTailStatements(settings: Pick<PriorSettings, "rangeBelow" | "ratioAbove">): void {
  const { rangeBelow, ratioAbove } = settings;
  if (!(Number.isFinite(rangeBelow.value) && rangeBelow.value > 0)) {
    refuse(
      `The prior cannot state that the range is below ${rangeBelow.value}: a range is positive and finite.`,
      say`Give ${option("rangeBelow")} a positive length, in the units of the coordinates.`,
    );
  }
  if (!(Number.isFinite(ratioAbove.value) && ratioAbove.value > 1)) {
    refuse(
      `The prior cannot state that the ratio is above ${ratioAbove.value}: a ratio is finite, and 1 at isotropy.`,
      say`Give ${option("ratioAbove")} a number above 1. To rule out anisotropy, use ${option("isotropic")}.`,
    );
  }
  for (const { probability } of [rangeBelow, ratioAbove]) {
    if (Number.isFinite(probability) && probability > 0 && probability < 1) continue;
    refuse(
      `The tail probability ${probability} is not strictly between 0 and 1.`,
      say`Give ${option("tail")} a small probability, such as 0.05.`,
    );
  }
}

/** Returns a rate that was calibrated from a statement, or refuses the statement if the rate is of no use. */
export function validateRate(rate: number, source: { statement: TailStatement; flag: string }): number {
  if (Number.isFinite(rate) && rate > 0) return rate;
  const { statement, flag } = source;
  const name = flag.slice(2).replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  // A plugin may pass words that are no flag.
  const named = flagOf(name) === flag ? option(name) : flag;
  return refuse(
    say`No prior with a positive, finite rate meets ${named} ${statement.value} with probability ${statement.probability}.`,
    say`Give ${named} or ${option("tail")} a less extreme value.`,
  );
}

/**
 * The box of the bounded priors, for w = `options.width`: ranges from ρ0/w to w times the domain's length, and each
 * |vᵢ| up to log(w a0)/√2, so that the ratio is w a0 in the corners. Undefined when the width is infinite.
 */
export function boundedSupport(settings: PriorSettings): Support | undefined {
  validateTailStatements(settings);
  const { rangeBelow, ratioAbove, domainLength, isotropic, options } = settings;
  const given = options?.width ?? DEFAULT_WIDTH;
  if (given === "inf" || given === Infinity) return undefined;
  if (typeof given !== "number" || !(given > 0)) {
    refuse(
      `The prior's width ${typeof given === "number" ? given : JSON.stringify(given)} is not a positive number.`,
      say`Give ${option("priorWidth")} a number above 1, such as ${DEFAULT_WIDTH}.`,
    );
  }
  if (!(Number.isFinite(domainLength) && domainLength > 0)) {
    refuse(
      `The domain's length ${domainLength} is not positive and finite, so it cannot bound the range.`,
      say`Give data at more than one place, or use ${option("prior", "pc")}.`,
    );
  }
  const logWidth = Math.log(given);
  const lowest = Math.log(8) / 2 - Math.log(domainLength) - logWidth;
  const highest = Math.log(8) / 2 - Math.log(rangeBelow.value) + logWidth;
  if (!(lowest < highest)) {
    refuse(
      `The prior allows no range: its least, ${rangeBelow.value / given}, is not below its greatest, ${given * domainLength}.`,
      say`Lower ${option("rangeBelow")}, which is in the units of the coordinates, or raise ${option("priorWidth")}.`,
    );
  }
  if (isotropic) return { lower: [lowest], upper: [highest] };
  const bound = (logWidth + Math.log(ratioAbove.value)) / Math.SQRT2;
  if (!(bound > 0)) {
    refuse(
      `The prior allows no anisotropy: its greatest ratio, ${given * ratioAbove.value}, is not above 1.`,
      say`Raise ${option("priorWidth")} or ${option("ratioAbove")}, or use ${option("isotropic")}.`,
    );
  }
  return { lower: [lowest, -bound, -bound], upper: [highest, bound, bound] };
}
