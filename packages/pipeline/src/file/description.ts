import type { ModelSpec } from "@anisofield/core";
import { gaussianLikelihood } from "@anisofield/model";
import type { FitContext } from "../context";
import { formatNumber } from "../format";
import { indices } from "../numbers";
import { paperModel } from "../spec/paper";
import { readPart, type ModelPart, type PartSummary, type StatedPrior, type Threshold } from "../spec/parts";
import type { ReportedQuantity } from "../spec/quantities";
import type { Fit, FitSummary } from "../types";

/** The parts as a fit keeps them. A prior whose parameters are all held took no part. */
export const storeParts = ({ parts, blocks, held }: FitContext): PartSummary[] =>
  parts.map((part) => ({
    ...part.summary,
    priors: blocks
      .filter((block) => block.part === part && !block.names.every((name) => name in held))
      .map((block) => block.state()),
  }));

/** A reader of format 1 ignores unknown keys, and would predict from the wrong model if it were any but the paper's. */
export function formatVersionOf({ spec, parts, problem, neighbours }: FitContext): Fit["formatVersion"] {
  if (neighbours || problem.design.columns.some(({ curve }) => curve)) return 2;
  const bare = [...spec.fields, spec.likelihood].every(({ options, variation }) => options === undefined && !variation);
  const paper = paperModel("", spec.fields.length).parts;
  const described = paper.every(({ summary }, p) =>
    summary.quantities.every((one) =>
      parts[p].summary.quantities.some((other) => JSON.stringify(one) === JSON.stringify(other)),
    ),
  );
  return bare && described && !spec.terms && spec.likelihood.name === gaussianLikelihood.name && !problem.data.columns
    ? 1
    : 2;
}

export const specOfFit = ({ model, summary }: Fit): ModelSpec =>
  model.spec ?? {
    fields: indices(summary.model.scales).map(() => ({ name: summary.model.field })),
    likelihood: { name: gaussianLikelihood.name },
  };

/** The fields and the likelihood of a fit, with what each says of itself. It needs none of their plugins. */
export const partsOf = (summary: FitSummary): ModelPart[] => (summary.parts ?? impliedParts(summary)).map(readPart);

/** A fit that stores no parts is of the paper's model. */
function impliedParts({ model, priors, parameters }: FitSummary): PartSummary[] {
  const usual = paperModel(model.field, model.scales);
  const known = usual.parts.flatMap(({ quantities }) => quantities.map(({ name }) => name));
  const further = Object.keys(parameters).filter((name) => !known.includes(name));
  const { fields, likelihood } = paperModel(model.field, model.scales, further.slice(0, further.length / model.scales));
  const threshold = (option: string, value: number, quantity: ModelPart["sd"], side: Threshold["side"] = "above") =>
    quantity ? [{ quantity: quantity.name, side, value, option, parameters: quantity.parameters }] : [];

  const stated = fields.map(({ summary, shape, sd, scale: { optionSuffix } }, f): PartSummary => {
    const { prior, rangeBelow, ratioAbove, sigmaAbove } = priors.fields[f];
    const thresholds = [
      ...threshold(`rangeBelow${optionSuffix}`, rangeBelow, shape?.range, "below"),
      ...threshold(`ratioAbove${optionSuffix}`, ratioAbove, model.isotropic ? undefined : shape?.direction?.ratio),
    ];
    const deviation = { thresholds: threshold(`sigmaAbove${optionSuffix}`, sigmaAbove, sd) };
    return { ...summary, priors: [{ plugin: prior, thresholds }, deviation] };
  });
  const noise = { thresholds: threshold("noiseAbove", priors.noiseAbove, likelihood.sd) };
  return [...stated, { ...likelihood.summary, priors: [noise] }];
}

/** "pc: range below 5, ratio above 10, sigma above 3". Empty where all of the part's parameters were held. */
export function describePriors({ priors }: ModelPart): string {
  const text = ({ plugin, options, thresholds, text: own }: StatedPrior): string => {
    const stated = thresholds.map(({ quantity, side, value }) => `${quantity} ${side} ${formatNumber(value)}`);
    const head = plugin && (options ? `${plugin} with ${JSON.stringify(options)}` : plugin);
    return own ?? [head, stated.join(", ")].filter(Boolean).join(": ");
  };
  return priors.map(text).join(", ");
}

/** A part's quantities. A field that is round by assumption has one range and no direction, and any other has three ranges. */
export function shownQuantities({ parameters }: FitSummary, { quantities, shape }: ModelPart): ReportedQuantity[] {
  if (!shape?.direction) return [...quantities];
  const { fixed, map } = parameters[shape.direction.ratio.name];
  if (fixed && map === 1) return quantities.filter(({ directional }) => !directional);
  const titles = new Map([
    [shape.range, `${shape.range.title}, geometric mean of the two axes`],
    [shape.direction.minor, "Range along the short axis"],
  ]);
  return quantities.map((quantity) => ({ ...quantity, title: titles.get(quantity) ?? quantity.title }));
}
