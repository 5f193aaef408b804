import { option, say, type Check } from "@anisofield/core";
import { note, warning } from "../checks/check";
import type { FitContext } from "../context";
import { counted, formatNumber } from "../format";
import { orderStatistic } from "../numbers";
import type { NamedTheta } from "../spec/quantities";
import { localValues } from "./local";

/** With fewer, each of the surfaces has only a few points to a wave. */
const LEAST_POINTS = 100;
/** An amplitude of this many prior means is passed once in 500 times. */
const STRAINED = 6.2;

export function varyingChecks({ parts, problem, options, spec, held }: FitContext, mode: NamedTheta): Check[] {
  const { points, values } = problem.data;
  const local = localValues(parts, Object.keys(mode), Object.values(mode), points);
  const spans = (["range", "ratio", "sigma", "noise"] as const).flatMap((name) => {
    const [least, most] = [0, 1].map((share) => formatNumber(orderStatistic(local[name], share), 2));
    return least === most ? [] : [`${name} from ${least} to ${most}`];
  });
  const found =
    spans.length > 0 ? `Among the data, the fit has ${spans.join(", ")}.` : "Nothing varies among the data.";
  const checks = [
    note(
      "vary",
      `${found} The table has the averages over the region, with intervals from a Gaussian approximation.`,
      say`Map the local values with predict ${option("parameters")}.`,
    ),
  ];
  const rate = spec.fields[0].variation?.rate ?? 0;
  const amplitudes = new Set(parts.flatMap(({ surfaces }) => surfaces?.list.map(({ amplitude }) => amplitude) ?? []));
  const strained = [...amplitudes].filter((name) => !(name in held) && rate * mode[name] > STRAINED);
  if (strained.length > 0) {
    const message = `The data asks for more variation than the prior expects, which restrains ${strained.join(" and ")}.`;
    checks.push(
      note("vary-prior", message, say`To allow more, give ${option("varyRate", formatNumber(rate / 3, 2))}.`),
    );
  }
  if (values.length < LEAST_POINTS) {
    const message = `With ${counted(values.length, "point")}, the prior will decide how the parameters vary.`;
    checks.push(
      warning("vary-few-points", message, say`Leave out ${option("vary")}: it pays from several hundred points on.`),
    );
  }
  if (options.loo !== false) {
    const message =
      "Leave-one-out does not refit the surfaces, whose weights have seen each point. So its scores flatter this fit.";
    checks.push(note("loo-varying", message, say`To judge it by refits, use compare ${option("folds", "5")}.`));
  }
  return checks;
}
