import { responseOf, type Fit } from "@anisofield/pipeline";
import { extent } from "d3-array";
import type { Colouring } from "../draw/map";
import { tickText, withUnit } from "../numbers";
import { colourScale } from "./scale";

/** A result of a prediction. */
export interface LayerOf {
  /** That of its column: mean, sd, exceed_500, sample_1 and so on. */
  readonly name: string;
  readonly fieldOnly: boolean;
  /** True where the places have exposures or offsets of their own, so that the observations' colours do not suit them. */
  readonly shifted?: boolean;
}

const HEADS: Readonly<Record<string, string>> = {
  lower: "Lower end of the 95% interval of",
  upper: "Upper end of the 95% interval of",
};

/** The layers of `predict --parameters`. */
function describeParameter(
  { summary }: Fit,
  name: string,
  values: ArrayLike<number>,
): { title: string; colouring: Colouring } | undefined {
  if (name === "azimuth") {
    const colouring = { label: "Degrees clockwise from north", palette: "cyclic", domain: [0, 180] } as const;
    return { title: "The azimuth of the long axis", colouring };
  }
  const { scale, unit } = responseOf(summary);
  const sd = withUnit("SD", scale ? `${scale} scale` : unit);
  const words = new Map([
    ["range", ["The mean range", withUnit("Range", summary.data.unit)]],
    ["ratio", ["The ratio of the axes", "Long axis ÷ short axis"]],
    ["sigma", ["The SD of the field", sd]],
    ["noise", ["The SD of the noise", sd]],
  ]).get(name);
  if (!words) return undefined;
  const [title, label] = words;
  const [low, high] = extent(Array.from(values, Math.log).filter(Number.isFinite));
  if (low === undefined) return { title, colouring: { label } };
  // The colours span a factor of two or more, so that a change of a few percent does not look large.
  const spare = Math.max(Math.LN2 - (high - low), 0);
  const start = name === "ratio" ? Math.max(low - spare / 2, 0) : low - spare / 2;
  return { title, colouring: { label, log: true, domain: [start, start + high - low + spare] } };
}

/** The title and the colours of a layer, which are the same in the report and in a figure. */
export function describeLayer(
  fit: Fit,
  { name, fieldOnly, shifted }: LayerOf,
  values: ArrayLike<number>,
): { title: string; colouring: Colouring } {
  const { link, scale, unit, modelled, ...response } = responseOf(fit.summary, fit.data.columns);
  const [, source, kind = name, number] =
    /^(?:(obs|field)_)?(mean|sd|lower|upper|sample|exceed)(?:_(.+))?$/.exec(name) ?? [];
  const ofField = fieldOnly || source === "field";
  const { value } = fit.summary.data;
  const counted = source === "obs" && fit.data.columns?.trials !== undefined;
  const own = counted || (shifted && link !== "logit");
  const [mapped, label] = own ? [value, withUnit(value, unit)] : [response.mapped, response.label];
  const subject = ofField
    ? "the field"
    : source === "obs"
      ? `a new measurement of ${value}`
      : link === "logit"
        ? `the ${mapped}`
        : mapped;
  const units = link && scale ? `on the ${scale} scale` : `in ${scale || !unit ? `units of ${modelled}` : unit}`;

  if (kind === "exceed") {
    const title = `Probability that ${subject} is above ${tickText(Number(number))}${unit && !ofField ? ` ${unit}` : ""}`;
    return { title, colouring: { label: "Probability", ...colourScale(fit, "probability") } };
  }
  if (kind === "sd") {
    const colours = colourScale(fit, ofField ? "field-sd" : "sd", values);
    return {
      title: `Uncertainty of ${subject}`,
      colouring: { label: ofField ? `SD, ${units}` : `SD of ${label}`, ...colours },
    };
  }
  if (kind === name && kind !== "mean" && !Object.hasOwn(HEADS, kind))
    return describeParameter(fit, name, values) ?? { title: name, colouring: { label: name } };
  const central = ofField ? "The spatial field alone" : source === "obs" ? `Mean of ${subject}` : `Predicted ${mapped}`;
  const title = kind === "mean" ? central : `${kind === "sample" ? `Simulation ${number} of` : HEADS[kind]} ${subject}`;
  if (ofField) return { title, colouring: { label: `Field, ${units}`, ...colourScale(fit, "field", values) } };
  return { title, colouring: { label, ...(own || shifted ? { log: scale === "log" } : colourScale(fit)) } };
}
