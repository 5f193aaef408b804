import type { FitSummary, Scores } from "anisofield";
import type { Library } from "./library";
import { checklist, table, wrap } from "./output";

type Format = Library["formatNumber"];

/** A fit for a person to read. `truth` adds a column, for simulated data. */
export function formatSummary(
  { describeFit, formatNumber: format }: Library,
  summary: FitSummary,
  truth?: Readonly<Record<string, number>>,
): string {
  const { parameters, coefficients, theta, loo, logLikelihood, logEvidence, model } = summary;
  const { headline, details } = describeFit(summary);
  const beside = (name: string): string[] => (truth ? [name in truth ? format(truth[name]) : ""] : []);
  const truthHead = truth ? ["truth"] : [];
  const directional = /^(v1|v2|ratio|azimuth|rangeMajor|rangeMinor)(_2)?$/;

  const parameterRows = Object.entries(parameters)
    .filter(([name]) => !(model.isotropic && directional.test(name)))
    .map(([name, { map, median, lower, upper, fixed }]) => [
      name,
      ...beside(name),
      format(map),
      ...(fixed ? ["", "fixed"] : [format(median), `${format(lower)} to ${format(upper)}`]),
    ]);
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
    formatSetting(summary, format),
    table([["Parameter", ...truthHead, "MAP", "median", "95% interval"], ...parameterRows]),
    coefficientRows.length > 0 &&
      table([["Coefficient", ...truthHead, "mean", "SD", "95% interval"], ...coefficientRows]),
    thetaRows.length > 0 && `Posterior mean and covariance\n${table([["", "mean", ...theta.names], ...thetaRows])}`,
    `Log likelihood ${logLikelihood.toFixed(2)} at the MAP${evidence}` +
      (loo ? `\nLeave-one-out: ${formatScores(loo, format)}` : ""),
    `Checks\n${checklist(summary.checks)}`,
  ]
    .filter(Boolean)
    .join("\n\n");
}

export function formatScores({ rmse, mae, crps, dss, coverage, plugins }: Scores, format: Format): string {
  const named = Object.entries({ RMSE: rmse, MAE: mae, CRPS: crps, DSS: dss, ...plugins });
  return `${named.map(([name, score]) => `${name} ${format(score)}`).join(", ")}, 95% coverage ${(100 * coverage).toFixed(1)}%`;
}

function formatSetting({ data, mesh, model, priors, diagnostics }: FitSummary, format: Format): string {
  const line = (label: string, text: string): string => wrap(text, " ".repeat(8), label.padEnd(8));
  const statements = priors.fields.map(({ prior, rangeBelow, ratioAbove, sigmaAbove }, f) => {
    const suffix = f === 0 ? "" : `_${f + 1}`;
    const ratio = model.isotropic ? "" : `ratio${suffix} above ${format(ratioAbove)}, `;
    return `${prior}: range${suffix} below ${format(rangeBelow)}, ${ratio}sigma${suffix} above ${format(sigmaAbove)}`;
  });
  const scale = model.transform === "none" ? "" : `; sigma, noise and coefficients are on the ${model.transform} scale`;
  const meshText = mesh
    ? `on ${mesh.automatic ? "an automatic" : "a"} mesh of ${mesh.vertices} vertices, with edges of ${format(mesh.edge, 2)} at the data`
    : "with no mesh";
  return [
    line("Data", `${data.used} of ${data.rows} rows${data.unit ? `; lengths in ${data.unit}` : ""}${scale}`),
    line("Field", `${model.field}, ${meshText}`),
    line(
      "Prior",
      `${statements.join("; ")}, noise above ${format(priors.noiseAbove)}, each with probability ${priors.tail}`,
    ),
    line("Engine", `${model.engine}, ${diagnostics.evaluations} evaluations, seed ${model.seed}`),
  ].join("\n");
}
