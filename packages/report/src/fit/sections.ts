import { gstatModel, responseOf, type Fit, type Pointwise, type Scores } from "@anisofield/pipeline";
import { mean, range, sum } from "d3-array";
import type { Figure } from "../draw/figure";
import type { BaseMap } from "../draw/map";
import { isPresence } from "../maps/scale";
import { countText, lengthText, numberText, percentText } from "../numbers";
import type { Section } from "../page/page";
import { covarianceFigure } from "./anisotropy";
import {
  isRound,
  judgedByLogScore,
  mappedCovariates,
  scalesOf,
  scoredPart,
  type ReportMap,
  type Truth,
} from "./context";
import { effectFigure } from "./effects";
import { looFigures } from "./loo";
import { covariateMap, dataMap, exceedanceMaps, sdMap } from "./maps";
import { marginalFigures } from "./marginals";
import { meshMaps } from "./mesh";
import { coefficientTables, methodTable, parameterTable, scoreRows } from "./tables";
import { hasVariogram, variogramFigure } from "./variogram";
import { vectorFigure } from "./vector";

const MOST_COVARIATES = 8;

export async function mapSection(fit: Fit, base: BaseMap, map: ReportMap): Promise<Section> {
  const figures = [dataMap(fit, base, map), sdMap(fit, base, map), ...exceedanceMaps(fit, base, map)];
  return { title: "Data and uncertainty", figures: await Promise.all(figures) };
}

function gstatLine(fit: Fit): Section["code"] {
  const code = gstatModel(fit);
  const { scale, modelled } = responseOf(fit.summary);
  const text = [
    `The same model for gstat, with the parameters at their MAP${scale ? `, for ${modelled}` : ""}.`,
    fit.data.frame.projection
      ? "It takes coordinates in km, in the projection that is given under “How it was fitted”."
      : "",
    "gstat's range is a scale parameter, and is shorter than ours.",
  ];
  return code ? { text: text.filter(Boolean).join(" "), code } : undefined;
}

/** `ellipses` are those that the top of the page had no room for. */
export async function rangeSection(fit: Fit, ellipses: readonly Figure[]): Promise<Section | undefined> {
  const { summary, data } = fit;
  const scales = scalesOf(summary);
  if (scales.length === 0) return undefined;
  const text = [
    "Nearby places have similar values. The range is the distance at which little of that similarity is left.",
    scales.every((scale) => isRound(summary, scale))
      ? ""
      : "It is greatest along the long axis of the ellipse, and least along the short axis. The mean range is the geometric mean of those two.",
    summary.data.unit ? "" : `Distances are in the unit of the coordinates ${data.frame.x} and ${data.frame.y}.`,
  ];
  const figures = await Promise.all([
    ...(hasVariogram(fit) ? [variogramFigure(fit)] : []),
    ...scales.filter(({ shape }) => shape.smoothness).map((scale) => covarianceFigure(fit, scale)),
    ...ellipses,
  ]);
  return { title: "Range and direction", text: text.filter(Boolean).join(" "), figures, code: gstatLine(fit) };
}

export async function covariateSection(fit: Fit, base: BaseMap, map?: ReportMap): Promise<Section | undefined> {
  const { covariates } = fit.data;
  if (covariates.length === 0) return undefined;
  const mapped = mappedCovariates(fit);
  const shown = range(Math.min(covariates.length, MOST_COVARIATES));
  // A covariate without a map comes last, so that each of the others shares a row with its own.
  const figures = [
    ...shown.flatMap((k) =>
      mapped.includes(covariates[k]) ? [effectFigure(fit, k), covariateMap(fit, base, k, map)] : [],
    ),
    ...shown.flatMap((k) => (mapped.includes(covariates[k]) ? [] : [effectFigure(fit, k)])),
  ];
  const text =
    shown.length < covariates.length
      ? `The first ${shown.length} of the ${covariates.length} covariates are drawn.`
      : "";
  return { title: "Covariates", text, figures: await Promise.all(figures) };
}

export async function estimateSections(fit: Fit, truth?: Truth): Promise<Section[]> {
  const { summary } = fit;
  const figures = await marginalFigures(fit, truth);
  const learning =
    fit.posterior.priorDraws.length > 0
      ? "The prior is what was assumed before seeing the data, and the posterior is what is known afterwards. Where the two look alike, the data says little about that parameter."
      : "The posterior is what is known after seeing the data. This prior cannot be sampled, so it is not drawn.";
  const held = "Every parameter was held fixed, so only the coefficients and the field were estimated.";
  const tables = [parameterTable(summary, truth), ...coefficientTables(summary, truth)];
  const estimates = { title: "Estimates", text: figures.length > 0 ? learning : held, figures, tables };
  const vectors = scalesOf(summary)
    .filter(({ shape: { direction } }) => direction && !summary.parameters[direction.ratio.name].fixed)
    .map((scale) => vectorFigure(fit, scale, truth));
  const text =
    "The model combines the ratio and the direction in one vector, v, which is zero when all directions are alike.";
  return [estimates, ...(vectors.length > 0 ? [{ title: "Is there a direction?", text, figures: vectors }] : [])];
}

function looFinding(fit: Fit, pointwise: Pointwise, { rmse, log, coverage }: Scores): string {
  if (isPresence(fit)) {
    const share = mean(scoredPart(fit, pointwise).data.values) ?? 0;
    const flat = -sum([share, 1 - share], (p) => p * Math.log(p));
    return `The log score was ${numberText(log)}, and lower is better. Predicting the same probability everywhere would score ${numberText(flat)}.`;
  }
  const score = judgedByLogScore(fit)
    ? `The log score was ${numberText(log)}`
    : `The typical error (RMSE) was ${lengthText(rmse, responseOf(fit.summary).unit ?? null)}`;
  return `${score}, and ${percentText(coverage)} of the observations fell inside their 95% interval.`;
}

export async function looSection(fit: Fit, base: BaseMap): Promise<Section | undefined> {
  const { summary, loo, data } = fit;
  if (!loo || !summary.loo) return undefined;
  const { draws, form } = summary.loo;
  const { trials, exposure } = data.columns ?? {};
  const note = [
    "Lower scores are better, and the coverage should be near 95%.",
    draws > 1
      ? `The predictions average over ${countText(draws)} draws of the parameters.`
      : "The predictions use the parameters at their MAP.",
    form === "paper" && draws > 1
      ? "Those draws have seen the left-out point, so the scores are a little too good."
      : "",
    trials || exposure
      ? `The scores are for ${summary.data.value} itself, given each row's ${trials ? "number of trials" : "exposure"}.`
      : "",
  ];
  return {
    title: "Leave-one-out",
    text: `Each observation was predicted from all the others. ${looFinding(fit, loo, summary.loo)}`,
    figures: await looFigures(fit, loo, base),
    tables: [
      {
        title: "Scores",
        columns: ["Score", "Value"],
        rows: scoreRows([summary.loo]),
        note: note.filter(Boolean).join(" "),
      },
    ],
  };
}

export const methodSection = async (fit: Fit, base: BaseMap): Promise<Section> => ({
  title: "How it was fitted",
  figures: await meshMaps(fit, base.view),
  tables: [methodTable(fit)],
});
