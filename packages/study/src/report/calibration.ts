import type { PageOptions, PageTable } from "@anisofield/report";
import type { CalibrationCell, CalibrationStudy } from "../calibration/calibration";
import { PARAMETERS, type ByParameter } from "../numbers";
import { coverageFigures, fitDistributions, parameterDistributions, rankFigures } from "./calibration-figures";
import { countFacts, failureSection, LABELS, settingsSection } from "./common";

export async function calibrationPage(study: CalibrationStudy): Promise<PageOptions> {
  const { settings, cells, mesh, interpolationError } = study.summary;
  const nameOf = ({ truth, prior, engine }: CalibrationCell): string =>
    `${truth} → ${prior}${settings.engines.length > 1 ? `, ${engine}` : ""}`;
  const table = (
    title: string,
    of: (cell: CalibrationCell) => ByParameter<number | null>,
    show = (value: number): string | number => value,
  ): PageTable => ({
    title,
    columns: ["Truth → prior", ...LABELS],
    rows: cells.map((cell) => [
      nameOf(cell),
      ...PARAMETERS.map((name) => of(cell)[name]).map((value) => (value === null ? null : show(value))),
    ]),
  });
  const diagnostics: PageTable = {
    title: "Fits",
    columns: [
      "Truth → prior",
      "Fits",
      "Failed",
      "No mode found",
      "k-hat > 0.7",
      "Median divergence",
      "Median complexity",
    ],
    rows: cells.map((cell) => [
      ...[nameOf(cell), String(cell.fits), String(cell.failed), String(cell.unconverged)],
      cell.highParetoK === null ? null : `${(100 * cell.highParetoK).toFixed(1)}%`,
      ...[cell.medianDivergence, cell.medianComplexity],
    ]),
  };
  const text = (name: string, title: string, caption: string) => ({ name, title, caption });

  const [coverage, ranks, errors, lengths, complexity, paretoK, divergence] = await Promise.all([
    coverageFigures(study),
    rankFigures(study),
    parameterDistributions(
      study,
      text("map-error", "Error of the MAP", "The share of fits with at most this error. Further left is better."),
      "Distance from the MAP to the truth",
      ({ map }, theta, k) => Math.abs(map[k] - theta[k]),
    ),
    parameterDistributions(
      study,
      text("interval-length", "Length of the intervals", "Shorter is better only where the coverage holds."),
      "Length of the 95% interval",
      ({ lower, upper }, _, k) => upper[k] - lower[k],
    ),
    fitDistributions(
      study,
      text("complexity", "Posterior complexity", "The posterior mean of the distance to the base model, f(|v|) κ."),
      { label: "Complexity", read: (result) => result.complexity },
    ),
    fitDistributions(
      study,
      text("pareto-k", "Reliability of the weights", "Right of the dashed line, importance weights are unreliable."),
      { label: "k-hat", read: (result) => result.paretoK, limit: 0.7 },
    ),
    fitDistributions(
      study,
      text("divergence", "Divergence from the Gaussian", "Of the posterior from the Gaussian at its mode, in nats."),
      { label: "Divergence", read: (result) => result.divergence },
    ),
  ]);

  const where = mesh
    ? `on a mesh of ${mesh.vertices.toLocaleString("en")} vertices`
    : `with the ${settings.field} field`;
  const rounding = interpolationError
    ? `The covariance was interpolated. At one posterior draw of each fit, that moved the log likelihood by a median of ${interpolationError.median?.toPrecision(2)} and by at most ${interpolationError.largest?.toPrecision(2)}.`
    : "";
  return {
    kicker: "Simulation study",
    title: "Calibration of priors and engines",
    lead: `Each true prior drew the parameters of ${settings.replicates.toLocaleString("en")} data sets of ${settings.points} points, ${where}. Every data set was fitted with ${settings.priors.join(", ")}, by ${settings.engines.join(", ")}.`,
    facts: countFacts(study),
    sections: [
      ...failureSection(study),
      {
        title: "Is the uncertainty right?",
        figures: [...coverage, ...ranks],
        tables: [
          table(
            "Coverage of the 95% intervals",
            (cell) => cell.coverage,
            (share) => share.toFixed(3),
          ),
          table(
            "Kolmogorov–Smirnov p of the ranks",
            (cell) => cell.ksP,
            (p) => (p < 0.001 ? "< 0.001" : p.toFixed(3)),
          ),
        ],
      },
      {
        title: "How close are the estimates?",
        figures: [...errors, ...lengths, ...complexity],
        tables: [
          table("Median error of the MAP", (cell) => cell.medianMapError),
          table("Median length of the intervals", (cell) => cell.medianLength),
        ],
      },
      {
        title: "Did the computation work?",
        text: rounding,
        figures: [...paretoK, ...divergence],
        tables: [diagnostics],
      },
      settingsSection(study),
    ],
  };
}
