import { kappaFromRange } from "@anisofield/anisotropy";
import { formatNumber } from "@anisofield/pipeline";
import { egPrior } from "@anisofield/prior-eg";
import { pcMarginals, pcRates, type Marginal, type PcRates } from "@anisofield/prior-pc";
import { plotFigure, rasterFigure, type Figure, type Section } from "@anisofield/report";
import { BLUE } from "./fields";

const POINTS = 300;
const CELLS = 130;

type Text = Pick<Figure, "name" | "title" | "caption">;

/** Densities at the same places. Every second curve is dashed, since it may lie on the one before. */
export function curves(
  text: Text,
  label: string,
  xs: readonly number[],
  lines: Record<string, readonly number[]>,
): Promise<Figure> {
  const colours = [BLUE, "#e69f00", "#009e73", "#cc79a7"];
  const entries = Object.entries(lines);
  return plotFigure({
    ...text,
    legend:
      entries.length > 1
        ? entries.map(([name], k) => ({ label: name, colour: colours[k], shape: k % 2 ? "dash" : "line" }))
        : [],
    plot: (Plot) => ({
      marginLeft: 60,
      x: { label, ticks: 5 },
      y: { label: "Density", grid: true, ticks: 5 },
      marks: [
        Plot.ruleY([0]),
        ...entries.map(([, ys], k) =>
          Plot.line(
            xs.map((x, i) => [x, ys[i]]),
            { stroke: colours[k], strokeWidth: 2, strokeDasharray: k % 2 ? "5 3" : undefined },
          ),
        ),
      ],
    }),
  });
}

const upTo = (end: number): number[] => Array.from({ length: POINTS }, (_, i) => (end * (i + 0.01)) / (POINTS - 1));

/** By bisection on the logarithm. */
function quantile({ below }: Marginal, probability: number): number {
  let [low, high] = [-60, 60];
  while (high - low > 1e-3) {
    const middle = (low + high) / 2;
    if (below(Math.exp(middle)) < probability) low = middle;
    else high = middle;
  }
  return Math.exp(high);
}

export async function marginalSection(rates: PcRates): Promise<Section> {
  const { kappa, logRatio } = pcMarginals(rates);
  const kappas = upTo(quantile(kappa, 0.995));
  const reach = quantile(logRatio, 0.999);
  const cell = (2 * reach) / CELLS;
  const values = new Float64Array(CELLS * CELLS).map((_, k) => {
    const r = Math.hypot(((k % CELLS) + 0.5) * cell - reach, (Math.floor(k / CELLS) + 0.5) * cell - reach);
    return logRatio.density(r) / (2 * Math.PI * r);
  });
  return {
    title: "The PC prior",
    text: `The prior penalizes the distance from a field with no anisotropy and an infinite range. Its rates here are λθ = ${formatNumber(rates.lambdaTheta)} and λv = ${formatNumber(rates.lambdaV)}.`,
    figures: [
      await curves(
        {
          name: "pc-kappa",
          title: "The marginal density of κ",
          caption: "It is highest at κ = 0, where the range is infinite.",
        },
        "κ",
        kappas,
        { PC: kappas.map(kappa.density) },
      ),
      await rasterFigure({
        ...{
          name: "pc-v",
          title: "The marginal density of v",
          caption: "It depends on |v| alone, so it favours no direction.",
        },
        grid: { west: -reach, north: reach, cellWidth: cell, cellHeight: cell, columns: CELLS, rows: CELLS },
        ...{ values, label: "Density", xLabel: "v1", yLabel: "v2" },
      }),
    ],
  };
}

/** The densities of the range and of |v| under both priors, with the paper's prior thresholds for the Norwegian rainfall. */
export function comparedDensities(): Record<"range" | "logRatio", Record<"PC" | "EG", (value: number) => number>> {
  const threshold = { value: 10, probability: 0.05 };
  const settings = { rangeBelow: threshold, ratioAbove: threshold, domainLength: 1000 };
  const pc = pcMarginals(pcRates(settings));
  // Under EG, κ and v are independent, and the isotropic form is the marginal of log κ.
  const [joint, alone] = [false, true].map((isotropic) => egPrior.create({ ...settings, isotropic }));
  return {
    range: {
      PC: pc.range.density,
      EG: (range) => Math.exp(alone.logDensity([Math.log(kappaFromRange(range))])) / range,
    },
    logRatio: {
      PC: pc.logRatio.density,
      EG: (r) => 2 * Math.PI * r * Math.exp(joint.logDensity([0, r, 0]) - alone.logDensity([0])),
    },
  };
}

export async function comparisonSection(): Promise<Section> {
  const { range, logRatio } = comparedDensities();
  const draw = (text: Text, label: string, end: number, { PC, EG }: typeof range): Promise<Figure> =>
    curves(text, label, upTo(end), { PC: upTo(end).map((x) => PC(x)), EG: upTo(end).map((x) => EG(x)) });
  return {
    title: "PC against EG",
    text: "The EG prior is exponential in κ and Gaussian in v. Both priors here give a probability of 0.05 to a range below 10, and to a ratio above 10.",
    figures: [
      await draw(
        { name: "pc-eg-range", title: "The range", caption: "Both have a long tail toward infinite ranges." },
        "Range",
        200,
        range,
      ),
      await draw(
        { name: "pc-eg-v", title: "The length of v", caption: "Far out, the PC prior falls off faster." },
        "|v|",
        4,
        logRatio,
      ),
    ],
  };
}
