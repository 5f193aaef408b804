import { formatNumber } from "../format";
import { fieldsAmong, type ModelPart } from "../spec/parts";
import type { FitSummary } from "../types";
import { withVariation } from "../varying/finding";
import { partsOf } from "./description";
import { responseOf } from "./response";

const AXES = [
  "north–south",
  "NNE–SSW",
  "northeast–southwest",
  "ENE–WSW",
  "east–west",
  "WNW–ESE",
  "northwest–southeast",
  "NNW–SSE",
];
// The 90% and 95% points of a chi-square with two degrees of freedom.
const PROBABLE = 4.61;
const DISTINCT = 5.99;

const grouped = (value: number): string => formatNumber(value).replace(/^\d+/, (n) => Number(n).toLocaleString("en"));
const axisName = (azimuth: number): string => AXES[Math.round(azimuth / 22.5) % AXES.length];

/** The result in plain words: a headline, and the sentences that qualify it. */
export function describeFit(summary: FitSummary): { headline: string; details: string[] } {
  const { link, mapped, modelled } = responseOf(summary);
  const subject = link === "logit" ? `the ${mapped}` : link ? mapped : modelled;
  const opening = link === "logit" ? `The ${mapped}` : subject;
  const fields = fieldsAmong(partsOf(summary));
  const [{ headline, details }, ...others] = fields.map((field, f) =>
    withVariation(summary, partsOf(summary), subject, (own = opening) =>
      describeField(summary, field, field.label ? `At the ${field.label}, ${f === 0 ? subject : "it"}` : own),
    ),
  );
  details.push(...others.flatMap((other) => [other.headline, ...other.details]));
  if (summary.checks.some(({ code, severity }) => code === "range-unidentified" && severity === "warning")) {
    details.push(`The data does not determine ${others.length > 0 ? "every" : "the"} range: see the checks.`);
  }
  return { headline, details: [...details, ...describeMeasurement(summary)] };
}

/** Empty for plain Gaussian noise. */
function describeMeasurement(summary: FitSummary): string[] {
  const { link, modelled } = responseOf(summary);
  const { offset, error, censored } = summary.options ?? {};
  const sentences = partsOf(summary).map(({ kind, title, sd, perRow }) => {
    if (kind === "likelihood" && link)
      return `The likelihood is ${title}, with the ${link} link, so the field and the coefficients describe ${modelled}.`;
    if (kind !== "term") return "";
    const size = sd ? `, with an SD of about ${formatNumber(summary.parameters[sd.name].median, 2)}` : "";
    return `The model adds ${title}${perRow ? " to each row" : ""}${size}.`;
  });
  // The likelihood is the last part, and gives the scale of the terms' SDs.
  return [
    ...sentences.slice(-1),
    ...sentences.slice(0, -1),
    offset ? `The column ${offset} is an offset.` : "",
    error ? `Each measurement has the known error in ${error}, besides the noise.` : "",
    censored ? "Values written with < or > are taken as limits." : "",
  ].filter(Boolean);
}

function describeField(
  summary: FitSummary,
  { shape, title }: ModelPart,
  subject: string,
): { headline: string; details: string[] } {
  if (!shape) return { headline: `${subject} is modelled by ${title}, which describes no range.`, details: [] };
  const range = summary.parameters[shape.range.name];
  const length = (value: number): string => [grouped(value), summary.data.unit].filter(Boolean).join(" ");
  const interval = range.fixed ? "held fixed" : `95% interval ${grouped(range.lower)} to ${length(range.upper)}`;
  const reach = `${subject} is correlated over about ${length(range.median)} (${interval})`;

  const round = { headline: `${reach}, taken to be the same in every direction.`, details: [] };
  const { direction } = shape;
  if (!direction) return round;
  const [ratio, azimuth, major, minor] = [direction.ratio, direction.azimuth, direction.major, direction.minor].map(
    ({ name }) => summary.parameters[name],
  );
  if (ratio.fixed && ratio.map === 1) return round;
  const times = `${formatNumber(ratio.median, 2)} times as far ${axisName(azimuth.median)} as ${axisName(azimuth.median + 90)}`;
  const distance = ratio.fixed ? Infinity : distanceFromIsotropy(summary, direction.ratio.parameters);
  if (distance < PROBABLE) {
    const guess = `The best guess is ${times}, but the data also allows the same range in every direction.`;
    return { headline: `${reach}, with no clear direction.`, details: [guess] };
  }
  const details = [`The range is about ${length(major.median)} along that axis and ${length(minor.median)} across it.`];
  if (!ratio.fixed) {
    const [from, to] = [azimuth.lower, azimuth.upper].map(Math.round);
    details.push(
      `With 95% probability the ratio is between ${formatNumber(ratio.lower, 2)} and ${formatNumber(ratio.upper, 2)}, ` +
        `and the axis points between ${from}° and ${to}° clockwise from north.`,
    );
  }
  const sure = distance > DISTINCT;
  if (!sure) details.push("The same range in every direction is unlikely, but not ruled out.");
  return { headline: `${subject} is ${sure ? "" : "probably "}correlated ${times}.`, details };
}

/** The squared Mahalanobis distance of v = 0 from the posterior. The ratio's own interval never holds one. */
function distanceFromIsotropy({ theta }: FitSummary, v: readonly string[]): number {
  const [a, b] = v.map((name) => theta.names.indexOf(name));
  if (a < 0 || b < 0) return 0;
  const { mean, covariance: c } = theta;
  const form = c[b][b] * mean[a] ** 2 - 2 * c[a][b] * mean[a] * mean[b] + c[a][a] * mean[b] ** 2;
  return form / (c[a][a] * c[b][b] - c[a][b] ** 2) || 0;
}
