import { option, say, type Random, type Registry } from "@anisofield/core";
import { isPositive, requireCount, requireOption } from "@anisofield/core/options";
import { parameterAt, quantityAt } from "@anisofield/pipeline";
import { refuse } from "./refuse";
import type { SimulatedLikelihood, SimulateOptions } from "./types";

const OPTIONS = ["likelihood", "likelihoodOptions", "fixed", "intercept", "trials", "exposure"] as const;
/** The variation, on the link's scale, at which a likelihood's parameters are put when they are not given. */
const USUAL_SD = 0.5;

/** How the field at a point, plus any noise, becomes a value. */
export interface Measure {
  /** Absent for Gaussian noise, which is the simulator's own. */
  readonly summary?: SimulatedLikelihood;
  draw(field: number, random: Random): number;
}

export function chooseMeasure(options: SimulateOptions, registry: Registry): Measure {
  const { likelihood: name = "gaussian", fixed = {}, intercept = 0, trials, exposure } = options;
  requireOption("intercept", intercept, Number.isFinite, "a finite number");
  requireOption("exposure", exposure, isPositive, "a number above 0");
  requireCount("trials", trials, 1, 1e15);
  const given = OPTIONS.filter((each) => options[each] !== undefined);
  if (given.length > 0 && (options.at ?? options.points) === undefined) {
    const remedy = say`Add ${option("points")} or ${option("at")}.`;
    refuse(say`${option(given[0])} is for observations, and there are none.`, remedy);
  }
  const misfit = (unused: string): never =>
    refuse(
      say`${option(unused)} does not go with the likelihood "${name}".`,
      say`Leave it out, or give another ${option("likelihood")}.`,
    );
  if (name === "gaussian") {
    for (const each of given) if (each !== "likelihood" && each !== "intercept") misfit(each);
    return { draw: (field) => field + intercept };
  }

  const likelihood = registry.get("likelihood", name).create({ options: options.likelihoodOptions });
  if (trials !== undefined && !likelihood.columns?.includes("trials")) misfit("trials");
  if (exposure !== undefined && likelihood.link !== "log") misfit("exposure");
  const description = likelihood.describe();
  const quantities = likelihood.parameters.map(
    (parameter) =>
      description.quantities.find((each) => each.parameter === parameter) ??
      ({ name: parameter, parameter, unit: "none" } as const),
  );
  const names = quantities.map((quantity) => quantity.name);
  const unknown = Object.keys(fixed).find((each) => !names.includes(each));
  if (unknown !== undefined) {
    const remedy =
      names.length > 0
        ? say`Give ${option("fixed")} ${names.join(" or ")}.`
        : say`It has none: leave out ${option("fixed")}.`;
    refuse(`The likelihood "${name}" has no parameter "${unknown}".`, remedy);
  }
  const start = description.start?.({ range: 0, sd: USUAL_SD }) ?? {};
  const point = quantities.map((quantity) => {
    const value = fixed[quantity.name];
    const parameter = value === undefined ? (start[quantity.parameter] ?? 0) : parameterAt(quantity, value);
    if (Number.isFinite(parameter)) return parameter;
    const [least, most] = [-Infinity, Infinity].map((end) => quantityAt(quantity, end)).sort((a, b) => a - b);
    const remedy = `Give a number above ${least}${most < Infinity ? ` and below ${most}` : ""}.`;
    return refuse(say`In ${option("fixed")}, ${quantity.name} cannot be ${value}.`, remedy);
  });

  const shared = likelihood.at(point);
  const measurement = (trials === undefined ? undefined : shared.given?.({ trials })) ?? shared;
  const shift = intercept + Math.log(exposure ?? 1);
  const parameters = quantities.map((each, k) => [each.name, fixed[each.name] ?? quantityAt(each, point[k])]);
  return {
    summary: {
      name,
      parameters: Object.fromEntries(parameters),
      intercept,
      trials: trials ?? null,
      exposure: exposure ?? null,
    },
    draw(field, random) {
      const value = Number.isNaN(field) ? NaN : measurement.quantile(random.uniform(), field + shift);
      if (Number.isNaN(field) || Number.isFinite(value)) return value;
      const remedy = say`Lower ${option("intercept")} or ${option("sigma")}: both are on the scale of the link.`;
      return refuse("A simulated value is too large for a number.", remedy);
    },
  };
}
