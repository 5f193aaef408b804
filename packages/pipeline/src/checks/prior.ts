import { option, say, type Check, type Phrase } from "@anisofield/core";
import type { FitContext } from "../context";
import { formatNumber } from "../format";
import { mean, standardDeviation } from "../numbers";
import { publicName, type ModelPart, type Threshold } from "../spec/parts";
import { parametersWithoutPrior } from "../spec/priors";
import { quantityAt } from "../spec/quantities";
import type { Fit, FitSummary } from "../types";
import { note, ok, warning } from "./check";

/** A range whose posterior keeps this share of the prior's variance is decided by the prior. */
const DOMINANT_SHARE = 0.6;
/** A posterior mean this far into the prior's tail happens to one fit in a hundred when the prior is right. */
const CONFLICT_TAIL = 0.002;

type Findings = Pick<FitSummary, "parameters" | "theta">;

/** Whether the prior holds a parameter back against the data, or decides a range alone. */
export function priorChecks(
  parts: readonly ModelPart[],
  { theta, parameters }: Findings,
  posterior: Fit["posterior"],
): Check[] {
  if (posterior.priorDraws.length === 0) return [];
  const code = "prior-dominates";
  const quantities = parts.flatMap((part) => part.quantities);
  const thresholds = parts.flatMap(({ priors }) => priors.flatMap((prior) => prior.thresholds));
  const thresholdOf = (name: string): Threshold | undefined =>
    thresholds.find((each) => each.parameters.includes(name));
  const priorValues = (name: string): number[] =>
    posterior.priorDraws.map((draw) => draw[posterior.names.indexOf(name)]);
  const list = (names: readonly string[]): string => names.map((name) => publicName(parts, name)).join(", ");
  const ranges = parts.flatMap(({ shape }) => shape?.range.parameters ?? []);

  // A prior with a threshold shrinks toward a long range, isotropy or a small SD: only the other side is a conflict.
  const strained = theta.names.filter((name, k) => {
    // A large amplitude is the finding that was asked for, and has a note of its own.
    if (parts.some(({ surfaces }) => surfaces?.list.some(({ amplitude }) => amplitude === name))) return false;
    const { own, directional } = quantities.find((quantity) => quantity.own?.parameter === name) ?? {};
    const side = thresholdOf(name)?.side;
    const size = (x: number): number => (directional ? Math.abs(x) : own ? quantityAt(own, x) : x);
    const above = mean(priorValues(name).map((value) => Number(size(value) >= size(theta.mean[k]))));
    return (side === "below" ? 1 - above : side || directional ? above : Math.min(above, 1 - above)) < CONFLICT_TAIL;
  });
  if (strained.length > 0) {
    const message = `The data pulls ${list(strained)} to values that the prior finds very unlikely, so the prior restrains the estimate.`;
    const changes = strained.map((name) => wider(thresholdOf(name), parameters) ?? say`${list([name])} another prior`);
    const distinct = [...new Map(changes.map((change) => [change.text, change])).values()];
    const joined = distinct.map((change, k) => [k > 0 ? " " : "", change]);
    return [warning(code, message, say`Unless you meant that, give ${joined} and see what moves.`)];
  }
  // A standard deviation near zero is wide on the log scale however well the data bounds it.
  const wide = theta.names.filter(
    (name, k) =>
      ranges.includes(name) && theta.covariance[k][k] > DOMINANT_SHARE * standardDeviation(priorValues(name)) ** 2,
  );
  const remedy = say`Set ${option("rangeBelow")}, ${option("ratioAbove")}, ${option("sigmaAbove")} and ${option("noiseAbove")} from what you know, and see what moves.`;
  return wide.length > 0
    ? [warning(code, `The posterior of ${list(wide)} is nearly as wide as the prior.`, remedy)]
    : [ok(code, "The prior neither decides the range nor conflicts with the data.")];
}

/** A threshold that leaves room well beyond the posterior. */
function wider(threshold: Threshold | undefined, parameters: Findings["parameters"]): Phrase | undefined {
  if (!threshold) return undefined;
  const { lower, upper } = parameters[threshold.quantity];
  return option(threshold.option, formatNumber(threshold.side === "below" ? lower / 10 : 3 * upper, 1));
}

/** A standard normal prior is not free of units, so whoever gets one must be told. */
export const defaultPriorChecks = ({ parts, held }: FitContext): Check[] =>
  parts.flatMap((part) => {
    const names = parametersWithoutPrior(part).filter((name) => !(name in held));
    if (names.length === 0) return [];
    const message = `The ${part.kind} "${part.name}" states no prior for ${names.join(", ")}, so each is standard normal whatever the data's units.`;
    return [
      note("default-prior", message, "Give the plugin a describe() that states priors, or rescale the data to suit."),
    ];
  });
