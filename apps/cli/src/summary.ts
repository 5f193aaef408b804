import { option, say } from "@anisofield/core";
import type { Check, Fit, Scores } from "anisofield";
import type { Library } from "./library";
import { checklist, table, wrap } from "./output";

type Format = Library["formatNumber"];

export interface SummaryOptions {
  /** Adds a column, for simulated data. */
  readonly truth?: Readonly<Record<string, number>>;
  readonly verbose?: boolean;
}

/** A fit for a person to read. */
export function formatSummary(library: Library, fit: Fit, { truth, verbose }: SummaryOptions = {}): string {
  const { summary } = fit;
  const { describeFit, formatNumber: format, partsOf, shownQuantities } = library;
  const { parameters, coefficients, theta, loo, logLikelihood, logEvidence } = summary;
  const { headline, details } = describeFit(summary);
  const beside = (name: string): string[] => (truth ? [name in truth ? format(truth[name]) : ""] : []);
  const truthHead = truth ? ["truth"] : [];
  const shown = partsOf(summary).flatMap((part) => shownQuantities(summary, part));
  const parameterRows = shown.map(({ name }) => {
    const { map, median, lower, upper, fixed } = parameters[name];
    return [
      name,
      ...beside(name),
      format(map),
      ...(fixed ? ["", "fixed"] : [format(median), `${format(lower)} to ${format(upper)}`]),
    ];
  });
  const parameterLines = table([["Parameter", ...truthHead, "MAP", "median", "95% interval"], ...parameterRows])
    .split("\n")
    .map((line, k) => `${line}   ${k === 0 ? "" : meaningOf(shown[k - 1])}`.trimEnd());
  const coefficientRows = Object.entries(coefficients).map(([name, { mean, sd, lower, upper }]) => [
    name,
    ...beside(name),
    format(mean),
    format(sd),
    `${format(lower)} to ${format(upper)}`,
  ]);
  const thetaRows = theta.names.map((name, k) => [
    name,
    format(theta.mean[k], 4),
    ...theta.covariance[k].map((c) => c.toFixed(4)),
  ]);
  const evidence = logEvidence === null ? "" : `, log evidence ${logEvidence.toFixed(2)}`;

  return [
    wrap([headline, ...details].join(" ")),
    formatSetting(fit, library),
    parameterLines.join("\n"),
    coefficientRows.length > 0 &&
      table([["Coefficient", ...truthHead, "mean", "SD", "95% interval"], ...coefficientRows]),
    verbose &&
      thetaRows.length > 0 &&
      `Posterior mean and covariance\n${table([["", "mean", ...theta.names], ...thetaRows])}`,
    summary.vgm && `For gstat, at the MAP:\n  ${summary.vgm}`,
    `Log likelihood ${logLikelihood.toFixed(2)} at the MAP${evidence}` +
      (loo ? `\nLeave-one-out: ${formatScores(loo, format)}` : ""),
    `Checks\n${verbose ? checklist(summary.checks) : foldedChecks(summary.checks)}`,
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** What a title says beyond the name: of "Sigma, the SD of the field", the part after the comma. */
function meaningOf({ name, title }: { name: string; title: string }): string {
  const text = title.replace(/^\p{Lu}(?=\p{Ll})/u, (first) => first.toLowerCase());
  const [head, ...rest] = text.split(/[,:] /);
  return name.startsWith(head) ? rest.join(", ") : text;
}

function foldedChecks(checks: readonly Check[]): string {
  const open = checks.filter(({ severity }) => severity !== "ok");
  const passed = checks.length - open.length;
  const count = `${open.length > 0 ? `${passed} more` : `All ${passed}`} passed.`;
  const tally = passed > 0 ? say`  ${count} Add ${option("verbose")} to list them.`.text : "";
  return [checklist(open), tally].filter(Boolean).join("\n");
}

export function formatScores({ rmse, mae, crps, dss, log, coverage, plugins }: Scores, format: Format): string {
  const named = Object.entries({ RMSE: rmse, MAE: mae, CRPS: crps, DSS: dss, "log score": log, ...plugins });
  return `${named.map(([name, score]) => `${name} ${format(score)}`).join(", ")}, 95% coverage ${(100 * coverage).toFixed(1)}%`;
}

function formatSetting(
  { summary, data: { frame } }: Fit,
  { describePriors, formatNumber: format, partsOf, responseOf }: Library,
): string {
  const { data, mesh, model, priors, diagnostics } = summary;
  const line = (label: string, text: string): string => wrap(text, " ".repeat(8), label.padEnd(8));
  const parts = partsOf(summary);
  const [bounded, others] = [true, false].map((wanted) =>
    parts
      .map((part) =>
        describePriors({ ...part, priors: part.priors.filter(({ thresholds }) => thresholds.length > 0 === wanted) }),
      )
      .filter(Boolean)
      .join("; "),
  );
  const stated = [bounded && `${bounded}, each with probability ${priors.tail}`, others]
    .filter(Boolean)
    .join(". Also: ");
  const { link, scale, unit, modelled } = responseOf(summary);
  const sds = new Set(parts.flatMap(({ sd, suffix }) => (sd && !suffix ? [sd.name] : [])));
  const scaled = scale
    ? `; ${[...sds].join(", ")}${sds.size > 0 ? " and " : ""}coefficients are on the ${scale} scale`
    : "";
  const terms = parts.filter((part) => !part.link).map(({ title }) => title);
  const offset = summary.options?.offset ? [String(summary.options.offset)] : [];
  const sum = `${modelled} = ${[...offset, "linear terms", ...terms].join(" + ")}`;
  const likelihood = link ? `${parts.at(-1)?.title} likelihood, ${link} link: ` : "";
  const plain = !link && offset.length === 0 && parts.every(({ kind }) => kind !== "term");
  const meshText = mesh
    ? `on ${mesh.automatic ? "an automatic" : "a"} mesh of ${mesh.vertices} vertices, with edges of ${format(mesh.edge, 2)} at the data`
    : `with no mesh${summary.neighbours ? `, using the ${summary.neighbours.count} nearest neighbours of each point` : ""}`;
  return [
    line(
      "Data",
      `${data.used} of ${data.rows} rows, located by ${frame.x} and ${frame.y}${data.unit ? `; lengths in ${data.unit}` : ""}${unit ? `; values in ${unit}` : ""}${scaled}`,
    ),
    ...(plain ? [] : [line("Model", likelihood + sum)]),
    line("Field", `${model.field}, ${meshText}`),
    line("Prior", stated || "none, since every parameter is held"),
    line("Engine", `${model.engine}, ${diagnostics.evaluations} evaluations, seed ${model.seed}`),
  ].join("\n");
}
