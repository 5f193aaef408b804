import { range, sum } from "d3-array";
import { BLUE, GREY, MUTED, WIDTH, type Figure } from "../draw/figure";
import { plotFigure } from "../draw/plot";
import { clamp } from "../numbers";

const ROWS_PER_GROUP = 20;
const [MARGIN, SIDE] = [44, 300];

/** Presences against their predicted probabilities, in groups of equal size. */
export function reliabilityFigure(observed: readonly number[], predicted: readonly number[]): Promise<Figure> {
  const order = range(observed.length).sort((a, b) => predicted[a] - predicted[b]);
  const count = Math.min(clamp(Math.floor(order.length / ROWS_PER_GROUP), 3, 10), order.length);
  const groups = range(count).map((k) => {
    const rows = order.slice(Math.floor((k * order.length) / count), Math.floor(((k + 1) * order.length) / count));
    const [expected, seen] = [predicted, observed].map((values) => sum(rows, (i) => values[i]) / rows.length);
    const chance = (1.96 * Math.sqrt(sum(rows, (i) => predicted[i] * (1 - predicted[i])))) / rows.length;
    return { expected, seen, lower: Math.max(expected - chance, 0), upper: Math.min(expected + chance, 1) };
  });
  const domain = [0, Math.min(1.1 * Math.max(...groups.flatMap(({ seen, upper }) => [seen, upper])), 1)];
  return plotFigure({
    name: "loo-reliability",
    title: "Are the probabilities right?",
    caption:
      `The observations are sorted into ${count} groups by their predicted probability. Each dot should lie near the diagonal. ` +
      "The further the dots spread along it, the better the model tells presence from absence.",
    legend: [
      { label: "Observed", colour: BLUE },
      { label: "Range of chance, about 95%", colour: "#d3d7dc", shape: "area" },
    ],
    plot: (Plot) => ({
      height: SIDE + 72,
      marginLeft: MARGIN,
      marginRight: WIDTH - MARGIN - SIDE,
      x: { label: "Predicted probability", domain, ticks: 5, grid: true },
      y: { label: "Share of presences", domain, ticks: 5, grid: true },
      marks: [
        Plot.ruleX(groups, {
          x: "expected",
          y1: "lower",
          y2: "upper",
          stroke: GREY,
          strokeOpacity: 0.45,
          strokeWidth: 9,
        }),
        Plot.line(domain, { x: (end) => end, y: (end) => end, stroke: MUTED, strokeWidth: 1 }),
        Plot.dot(groups, { x: "expected", y: "seen", r: 4, fill: BLUE }),
      ],
    }),
  });
}
