import type { Figure, PageOptions, PageTable, Section } from "@anisofield/report";
import { PARAMETERS, type Estimate } from "../numbers";
import type { LooForm } from "../scores/records";
import { SCORES, type ScoreCell, type ScoreStudy, type ScoreSummary } from "../scores/summary";
import { countFacts, failureSection, LABELS, loadPages, settingsSection } from "./common";

const NAMES = { rmse: "RMSE", crps: "CRPS", dss: "Dawid–Sebastiani score" };
const FORMS: Record<LooForm, readonly [title: string, text: string]> = {
  corrected: [
    "Corrected leave-one-out",
    "The parameters' posterior is reweighted to forget the point that is left out.",
  ],
  paper: [
    "The paper's leave-one-out",
    "The parameters' posterior has seen the point that is left out, so these scores flatter small samples and flexible models.",
  ],
};

/** Means against the number of observations, with two standard errors each way. */
async function curves(
  { settings: { models, sizes } }: ScoreSummary,
  cells: readonly ScoreCell[],
  of: (cell: ScoreCell) => Estimate | null | undefined,
  { label, zero, ...text }: Pick<Figure, "name" | "title" | "caption"> & { label: string; zero?: boolean },
): Promise<Figure[]> {
  const span = Math.max(Math.log(sizes[sizes.length - 1] / sizes[0]), 0.5);
  const rows = cells.flatMap((cell) => {
    const value = of(cell);
    // Models stand side by side, so that their bars do not hide each other.
    const x = cell.size * Math.exp(0.018 * span * (models.indexOf(cell.model) - (models.length - 1) / 2));
    const reach = 2 * (value?.se ?? 0);
    return value ? [{ x, y: value.mean, y1: value.mean - reach, y2: value.mean + reach, model: cell.model }] : [];
  });
  if (rows.length === 0) return [];
  const ticks: number[] = [];
  for (const size of sizes) if (Math.log(size / (ticks.at(-1) ?? 0)) > 0.1 * span) ticks.push(size);
  const { plotFigure } = await loadPages();
  const figure = await plotFigure({
    ...text,
    plot: (Plot) => ({
      ...{ height: 240, marginLeft: 60, color: { domain: models } },
      x: { type: "log", ticks, tickFormat: String, label: "Observations", inset: 12 },
      y: { label, grid: true, nice: true, ticks: 5 },
      marks: [
        Plot.ruleY(zero ? [0] : []),
        Plot.ruleX(rows, { x: "x", y1: "y1", y2: "y2", stroke: "model" }),
        Plot.line(rows, { x: "x", y: "y", z: "model", stroke: "model" }),
        Plot.dot(rows, { x: "x", y: "y", fill: "model", r: 3.5 }),
      ],
    }),
  });
  return [figure];
}

async function scoreSection(summary: ScoreSummary, truth: string | null, form: LooForm): Promise<Section> {
  const { reference } = summary;
  const cells = summary.cells.filter((cell) => cell.truth === truth && cell.loo === form);
  const others = cells.filter(({ model }) => model !== reference);
  const prefix = `${truth ?? ""} ${form}`;
  const figures = SCORES.flatMap((score) => [
    curves(summary, cells, (cell) => cell.scores[score], {
      ...{ name: `${prefix} ${score}`, title: NAMES[score], label: score.toUpperCase() },
      caption: "The mean over the repeats, ± 2 standard errors. Lower is better.",
    }),
    curves(summary, others, (cell) => cell.differences[score], {
      ...{ name: `${prefix} ${score} difference`, title: `${NAMES[score]} minus that of ${reference}`, zero: true },
      label: "Difference",
      caption: `Paired on the same data. Below zero is better than ${reference}.`,
    }),
  ]);
  const table: PageTable = {
    columns: ["Model", "Size", "Failed", "RMSE", "CRPS", "DSS", `CRPS − ${reference}`, "Standard error"],
    rows: cells.map(({ model, size, fits, failed, scores, differences }) => [
      ...[model, String(size), `${failed}/${fits}`],
      ...SCORES.map((score) => scores[score]?.mean ?? null),
      ...(model === reference ? [null, null] : [differences.crps?.mean ?? null, differences.crps?.se ?? null]),
    ]),
  };
  const [title, text] = FORMS[form];
  return {
    title: truth === null ? title : `${title}, ${truth} truth`,
    ...{ text, figures: (await Promise.all(figures)).flat(), tables: [table] },
  };
}

async function intervalSection(summary: ScoreSummary, truth: string): Promise<Section> {
  const cells = summary.cells.filter((cell) => cell.truth === truth && cell.loo === summary.settings.loo[0]);
  const figures = PARAMETERS.map((parameter, k) =>
    curves(summary, cells, (cell) => cell.intervalScores?.[parameter], {
      ...{ name: `${truth} interval ${parameter}`, title: LABELS[k], label: "Interval score" },
      caption: "The mean over the repeats, ± 2 standard errors. Lower is better.",
    }),
  );
  return {
    title: `Interval scores of the parameters, ${truth} truth`,
    text: "The length of the 95% interval, plus 40 times the distance by which it misses the truth. An isotropic model has none for v.",
    figures: (await Promise.all(figures)).flat(),
  };
}

export async function scorePage(study: ScoreStudy): Promise<PageOptions> {
  const { summary } = study;
  const { truths, settings } = summary;
  const synthetic = summary.study === "synthetic";
  const sections = (synthetic ? truths.map(({ name }) => name) : [null]).flatMap((truth) => [
    ...settings.loo.map((form) => scoreSection(summary, truth, form)),
    ...(truth === null ? [] : [intervalSection(summary, truth)]),
  ]);
  const rows = truths.map(({ name, theta }) => [name, ...PARAMETERS.map((parameter) => theta[parameter])]);
  return {
    kicker: "Simulation study",
    title: synthetic ? "Scores on simulated data" : "Scores on subsets of the data",
    lead: synthetic
      ? `For each truth and size, ${settings.repeats} data sets were simulated at random choices of the points, and each was fitted with every model.`
      : `For each size, ${settings.repeats} random subsets were fitted with every model; the whole data only once. Subsets share observations, so the standard errors speak of this data set, and not of others like it.`,
    facts: countFacts(study),
    sections: [
      ...failureSection(study),
      ...(summary.checks.length > 0 ? [{ title: "The data", checks: summary.checks }] : []),
      ...(synthetic ? [{ title: "The true parameters", tables: [{ columns: ["Truth", ...LABELS], rows }] }] : []),
      ...(await Promise.all(sections)),
      settingsSection(study),
    ],
  };
}
