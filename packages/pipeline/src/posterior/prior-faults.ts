import { createCheck, InputError, option, say, type Check } from "@anisofield/core";
import { formatNumber } from "../format";
import type { PriorBlock, StatedBlock } from "../spec/priors";

/** The first point at which a block's log density was NaN. */
export interface PriorFault {
  readonly author: string;
  readonly where: string;
}

/** A NaN counts as a density of zero, which cuts the posterior off. That must not pass in silence. */
export function watchForNaN(given: readonly StatedBlock[]): { blocks: PriorBlock[]; faults: PriorFault[] } {
  const faults: PriorFault[] = [];
  const blocks = given.map(({ names, prior, range, author }) => {
    function logDensity(point: ArrayLike<number>): number {
      const value = prior.logDensity(point);
      if (Number.isNaN(value) && faults.length === 0 && Array.from(point).every(Number.isFinite)) {
        faults.push({ author, where: names.map((name, k) => `${name} = ${formatNumber(point[k])}`).join(", ") });
      }
      return value;
    }
    const { support, improper } = prior;
    return { names, range, prior: { logDensity, sample: prior.sample?.bind(prior), support, improper } };
  });
  return { blocks, faults };
}

const finding = ({ author, where }: PriorFault): string => `The log density of ${author} is NaN at ${where}.`;
const REMEDY = "Fix the plugin: a log density is a number, or -Infinity where the density is zero.";

export const faultChecks = (faults: readonly PriorFault[]): Check[] =>
  faults.map((fault) =>
    createCheck("warning", "prior-nan", `${finding(fault)} The fit takes it as zero there.`, REMEDY),
  );

export function refuseUnevaluable([fault]: readonly PriorFault[] = []): never {
  if (fault) throw new InputError({ code: "invalid-plugin", problem: finding(fault), remedy: REMEDY });
  throw new InputError({
    code: "extreme-parameters",
    problem: "The posterior is zero, or too extreme to compute, wherever the fit could start.",
    remedy: say`Check the units of ${option("fixed")} and of the prior thresholds, and that the prior allows the fixed values.`,
  });
}
