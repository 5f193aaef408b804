import type { Figure, PlotFigureOptions } from "@anisofield/report";
import type { CalibrationStudy } from "../calibration/calibration";
import type { CalibrationResult } from "../calibration/records";
import { indices, PARAMETERS, present } from "../numbers";
import { LABELS, loadPages, WIDE } from "./common";

const MOST_COLOURS = 7;
const CURVE_POINTS = 100;
const BAND = "#dde1e5";

type Read = (result: CalibrationResult, theta: readonly number[], k: number) => number | null;
type Text = Pick<Figure, "name" | "title" | "caption">;

/** The cells of one figure: all of them, or those of one engine where the colours would not suffice. */
function panelsOf({ summary: { settings, cells }, fits }: CalibrationStudy) {
  const { priors, engines } = settings;
  const together = engines.length === 1 || priors.length * engines.length <= MOST_COLOURS;
  return (together ? [engines] : engines.map((engine) => [engine])).map((shown) => ({
    tag: together ? "" : `, ${shown[0]}`,
    cells: cells
      .filter(({ engine }) => shown.includes(engine))
      .map((cell) => ({
        ...cell,
        series: shown.length > 1 ? `${cell.prior}, ${cell.engine}` : cell.prior,
        fits: fits.filter((fit) => fit.truth === cell.truth && fit.prior === cell.prior && fit.engine === cell.engine),
      })),
  }));
}

type Cell = ReturnType<typeof panelsOf>[number]["cells"][number];

/** Corners of the empirical distribution function, thinned where there are many. */
function distribution({ fits }: Cell, read: Read, k: number): { value: number; share: number }[] {
  const values = present(fits.map(({ result, theta }) => result && read(result, theta, k))).sort((a, b) => a - b);
  const count = Math.min(values.length, CURVE_POINTS);
  return indices(count).map((step) => {
    const rank = Math.ceil(((step + 1) * values.length) / count);
    return { value: values[rank - 1], share: rank / values.length };
  });
}

async function draw(
  study: CalibrationStudy,
  text: Text,
  plot: (cells: readonly Cell[]) => Extract<PlotFigureOptions["plot"], (library: never) => unknown>,
): Promise<Figure[]> {
  const { plotFigure } = await loadPages();
  const figures = panelsOf(study).map(({ tag, cells }) =>
    plotFigure({
      ...{ name: text.name + tag, title: text.title + tag, caption: text.caption },
      plot: (Plot) => ({
        ...{ width: WIDE, marginTop: 36, color: { domain: [...new Set(cells.map(({ series }) => series))] } },
        ...plot(cells)(Plot),
      }),
    }),
  );
  return Promise.all(figures);
}

/** A row for each truth and a column for each parameter. */
const grid = ({ summary: { settings } }: CalibrationStudy, rowHeight = 135) => ({
  height: 90 + rowHeight * settings.truth.length,
  marginRight: 110,
  fx: { domain: LABELS, label: null, padding: 0.12 },
  fy: {
    domain: settings.truth,
    label: null,
    axis: "right" as const,
    tickFormat: (truth: string) => `truth ${truth}`,
    padding: 0.14,
  },
});

const FRAME = { stroke: BAND };

/** A logarithmic axis that leaves out the most extreme hundredths, with a few round ticks. */
function logAxis(rows: readonly { value: number; share: number }[], label: string) {
  const inner = rows.filter(({ value, share }) => value > 0 && share >= 0.03 && share <= 0.99);
  const logs = (inner.length > 1 ? inner : rows).filter(({ value }) => value > 0).map(({ value }) => Math.log10(value));
  const [low, high] = logs.length > 0 ? [Math.min(...logs) - 0.1, Math.max(...logs) + 0.1] : [-1, 1];
  const every = Math.ceil((high - low) / 3.5);
  const powers = indices(Math.ceil(high - low) + 2).map((i) => Math.floor(low) + i);
  const ticks = powers
    .filter((power) => power % every === 0)
    .flatMap((power) => (high - low < 1.8 ? [1, 3] : [1]).map((digit) => Number(`${digit}e${power}`)))
    .filter((tick) => tick >= 10 ** low && tick <= 10 ** high);
  return { type: "log" as const, domain: [10 ** low, 10 ** high], ticks, tickFormat: String, label };
}

const SHARE = { domain: [0, 1], ticks: [0, 0.5, 1], label: "Share of fits" };

export const parameterDistributions = (
  study: CalibrationStudy,
  text: Text,
  label: string,
  read: Read,
): Promise<Figure[]> =>
  draw(study, text, (cells) => (Plot) => {
    const rows = cells.flatMap((cell) =>
      LABELS.flatMap((fx, k) =>
        distribution(cell, read, k).map((point) => ({ ...point, fx, fy: cell.truth, series: cell.series })),
      ),
    );
    const line = {
      x: "value",
      y: "share",
      fx: "fx",
      fy: "fy",
      z: "series",
      stroke: "series",
      curve: "step-after",
    } as const;
    const x = { ...logAxis(rows, label), clamp: true };
    return { ...grid(study), x, y: SHARE, marks: [Plot.frame(FRAME), Plot.line(rows, line)] };
  });

/** Of a number that a fit has once. No figure if no fit has it. */
export async function fitDistributions(
  study: CalibrationStudy,
  text: Text,
  { label, read, limit }: { label: string; read: Read; limit?: number },
): Promise<Figure[]> {
  if (!study.fits.some(({ result, theta }) => result && read(result, theta, 0) !== null)) return [];
  const { truth } = study.summary.settings;
  return draw(study, text, (cells) => (Plot) => {
    const rows = cells.flatMap((cell) =>
      distribution(cell, read, 0).map((point) => ({ ...point, fx: cell.truth, series: cell.series })),
    );
    const line = { x: "value", y: "share", fx: "fx", z: "series", stroke: "series", curve: "step-after" } as const;
    const axis = limit === undefined ? logAxis(rows, label) : { domain: [-0.5, 1.5], ticks: [0, limit, 1.4], label };
    return {
      ...{ height: 250, width: truth.length > 1 ? WIDE : undefined, x: { ...axis, clamp: true }, y: SHARE },
      fx: { domain: truth, label: null, tickFormat: (name: string) => `truth ${name}` },
      marks: [Plot.frame(FRAME), Plot.ruleX(present([limit]), { strokeDasharray: "4 3" }), Plot.line(rows, line)],
    };
  });
}

export function coverageFigures(study: CalibrationStudy): Promise<Figure[]> {
  const caption =
    "The share of 95% intervals that hold the truth. The grey band is 0.95 ± 2 standard errors. Only fits whose prior is the truth's are expected in it.";
  const reach = 2 * Math.sqrt((0.95 * 0.05) / study.summary.settings.replicates);
  return draw(study, { name: "coverage", title: "Coverage", caption }, (cells) => (Plot) => {
    const rows = cells.flatMap(({ coverage, truth, series }) =>
      PARAMETERS.map((name, k) => ({ x: coverage[name], fx: LABELS[k], fy: truth, series })),
    );
    const series = [...new Set(cells.map((cell) => cell.series))];
    const least = Math.min(0.85, 0.95 - reach, ...present(rows.map(({ x }) => x)));
    return {
      ...grid(study, 24 + 15 * series.length),
      marginLeft: 20,
      x: { domain: [least - 0.02, 1.01], ticks: 3, label: "Coverage" },
      y: { type: "point", domain: series, axis: null },
      marks: [
        Plot.rect([0], { x1: () => 0.95 - reach, x2: () => Math.min(0.95 + reach, 1), fill: BAND }),
        Plot.frame(FRAME),
        Plot.ruleX([0.95]),
        Plot.dot(rows, { x: "x", y: "series", fx: "fx", fy: "fy", fill: "series", r: 4.5 }),
      ],
    };
  });
}

export function rankFigures(study: CalibrationStudy): Promise<Figure[]> {
  const caption =
    "The distribution of the posterior probability below the truth, minus the uniform one. A calibrated curve stays wholly in the grey band with probability 0.95. A rise and then a fall means intervals that are too narrow; a fall and then a rise, too wide; one hump, a bias.";
  return draw(study, { name: "ranks", title: "Rank probabilities", caption }, (cells) => (Plot) => {
    const rows = cells.flatMap((cell) =>
      LABELS.flatMap((fx, k) => {
        const points = distribution(cell, ({ rank }) => rank[k], k);
        const whole = points.length > 0 ? [{ value: 0, share: 0 }, ...points, { value: 1, share: 1 }] : [];
        return whole.map(({ value, share }) => ({
          value,
          gap: share - value,
          fx,
          fy: cell.truth,
          series: cell.series,
        }));
      }),
    );
    const bands = study.summary.settings.truth.map((fy) => ({
      fy,
      half: Math.min(1, ...present(cells.filter(({ truth }) => truth === fy).map(({ ksBand }) => ksBand))),
    }));
    return {
      ...grid(study),
      x: { domain: [0, 1], ticks: [0, 0.5, 1], tickFormat: String, label: "Rank probability" },
      y: { ticks: 4, label: "Difference from uniform", insetTop: 4, insetBottom: 4 },
      marks: [
        Plot.rect(bands, { fy: "fy", y1: ({ half }) => -half, y2: "half", fill: BAND }),
        Plot.frame(FRAME),
        Plot.line(rows, { x: "value", y: "gap", fx: "fx", fy: "fy", z: "series", stroke: "series" }),
      ],
    };
  });
}
