import { designMatrix, responseOf, type Fit } from "@anisofield/pipeline";
import { extent, median, range, sum } from "d3-array";
import { BLUE, INK, MUTED, shorten, textWidth, WIDTH, type Figure, type FigureText } from "../draw/figure";
import { plotFigure } from "../draw/plot";
import { axisOf, leftMarginOf } from "../draw/ticks";
import { numberText, thin, type Interval } from "../numbers";

/** How the linear predictor changes from a reference, with a 95% interval. */
export interface Effect {
  readonly mean: number;
  readonly lower: number;
  readonly upper: number;
}

const STEPS = 60;
const RUG_MARKS = 400;
const MOST_LEVELS = 30;
/** Where a species is absent, a multiplier sinks without end. An axis that followed it would flatten the rest. */
const WIDEST_LOG_SPAN = Math.log(1e4);
const Z_95 = 1.96;

/** The effect of a numeric covariate at some values, against that at `reference`. */
export function numericEffect(fit: Fit, name: string, values: readonly number[], reference: number): Effect[] {
  const { design } = fit.model;
  const own = range(design.columns.length).filter((k) => design.columns[k].covariate === name);
  const columns = own.map((k) => design.columns[k]);
  const matrix = designMatrix(
    { ...design, columns, factors: [] },
    {
      points: new Float64Array(2 * (values.length + 1)),
      covariates: [{ kind: "number", name, values: Float64Array.of(reference, ...values) }],
    },
  );
  const estimates = columns.map((column) => fit.summary.coefficients[column.name]);
  const covariance = fit.posterior.coefficientCovariance;
  return values.map((_, i) => {
    const change = own.map((_, k) => matrix[(i + 1) * own.length + k] - matrix[k]);
    const at = (key: keyof Effect): number => sum(change, (each, k) => each * columns[k].scale * estimates[k][key]);
    const mean = at("mean");
    if (own.length === 1)
      return { mean, lower: Math.min(at("lower"), at("upper")), upper: Math.max(at("lower"), at("upper")) };
    const variance = sum(own, (a, j) => sum(own, (b, k) => change[j] * change[k] * (covariance?.[a]?.[b] ?? 0)));
    const reach = Z_95 * Math.sqrt(Math.max(variance, 0));
    return { mean, lower: mean - reach, upper: mean + reach };
  });
}

/** On a log or logit scale an effect is a multiplier, which reads more easily than its logarithm. */
function effectAxis({ summary }: Fit, effects: readonly Effect[], pixels: number) {
  const { scale, link, label, mapped, modelled } = responseOf(summary);
  const log = scale === "log" || scale === "logit";
  const [least = 0, high = 0] = extent([0, ...effects.flatMap(({ lower, upper }) => [lower, upper])]);
  const low = log
    ? Math.min(Math.max(least, Math.max(0, ...effects.map(({ mean }) => mean)) - WIDEST_LOG_SPAN), 0)
    : least;
  const margin = (high - low) / 25 || 1;
  const axis = axisOf([low - margin, high + margin], pixels, { log });
  const subject = shorten(
    link === "logit" ? `the odds of ${summary.data.value}` : log ? mapped : scale ? modelled : label,
    32,
  );
  return {
    axis: { ...axis, label: `${log ? "Multiplier of" : "Change in"} ${subject}`, grid: true, clamp: true },
    against: log ? "The multiplier is 1" : "The change is 0",
  };
}

function curveFigure(
  fit: Fit,
  text: Omit<FigureText, "caption">,
  name: string,
  values: readonly number[],
): Promise<Figure> {
  const domain = extent(values) as Interval;
  const reference = median(values) ?? 0;
  const places = range(STEPS + 1).map((k) => domain[0] + ((domain[1] - domain[0]) * k) / STEPS);
  const curve = numericEffect(fit, name, places, reference).map((effect, k) => ({ ...effect, at: places[k] }));
  const { axis, against } = effectAxis(fit, curve, 600);
  const marginLeft = leftMarginOf(axis);
  return plotFigure({
    ...text,
    caption: `The effect with all else held equal, and its 95% band. ${against} at the median of ${name}, ${numberText(reference)}. The ticks mark the observations.`,
    plot: (Plot) => ({
      ...{ height: 260, marginLeft, marginRight: 24 },
      x: { label: shorten(name, 40), ...axisOf(domain, WIDTH - marginLeft - 24) },
      y: { ...axis, insetBottom: 10 },
      marks: [
        Plot.ruleY([0], { stroke: MUTED, strokeDasharray: "1 3" }),
        Plot.areaY(curve, { x: "at", y1: "lower", y2: "upper", fill: BLUE, fillOpacity: 0.16 }),
        Plot.line(curve, {
          x: "at",
          y: ({ mean }) => (mean < axis.domain[0] ? NaN : mean),
          stroke: BLUE,
          strokeWidth: 2.2,
        }),
        Plot.ruleX([...new Set(thin(values, RUG_MARKS))], { insetTop: 181, stroke: INK, strokeOpacity: 0.35 }),
      ],
    }),
  });
}

function levelsFigure(fit: Fit, text: Omit<FigureText, "caption">, name: string): Promise<Figure> {
  const { columns, factors } = fit.model.design;
  const all = (factors.find((factor) => factor.name === name)?.levels ?? []).map((level, row) => {
    const column = columns.find((each) => each.covariate === name && each.level === level);
    return {
      level,
      row,
      baseline: !column,
      mean: 0,
      lower: 0,
      upper: 0,
      ...(column && fit.summary.coefficients[column.name]),
    };
  });
  const levels = thin(all, MOST_LEVELS);
  const names = new Map(levels.map(({ row, level }) => [row, shorten(level, 18)]));
  const marginLeft = 16 + Math.ceil(Math.max(...[...names.values()].map(textWidth)));
  const { axis, against } = effectAxis(fit, levels, WIDTH - marginLeft - 24);
  const baseline = all.find((level) => level.baseline);
  const caption = [
    "The effect of each level with all else held equal, and its 95% interval.",
    baseline
      ? `${against} for the reference level, ${baseline.level}.`
      : "The model has no intercept, so no level is a reference.",
    levels.length < all.length ? `${levels.length} of the ${all.length} levels are drawn.` : "",
  ];
  return plotFigure({
    ...text,
    caption: caption.filter(Boolean).join(" "),
    plot: (Plot) => ({
      ...{ height: Math.max(72 + 18 * levels.length, 260), marginLeft, marginRight: 24 },
      x: axis,
      y: { type: "point", label: null, domain: [...names.keys()], tickFormat: (row) => names.get(row) },
      marks: [
        Plot.ruleX([0], { stroke: MUTED, strokeDasharray: "1 3" }),
        Plot.ruleY(levels, { y: "row", x1: "lower", x2: "upper", stroke: BLUE, strokeWidth: 2 }),
        Plot.dot(levels, { y: "row", x: "mean", r: 4, fill: BLUE }),
      ],
    }),
  });
}

/** `position` counts the covariates from 0. */
export function effectFigure(fit: Fit, position: number): Promise<Figure> {
  const { name, kind, values } = fit.data.covariates[position];
  const text = { name: `effect-${position + 1}-${name}`, title: `The effect of ${name}` };
  return kind === "factor" ? levelsFigure(fit, text, name) : curveFigure(fit, text, name, values);
}
