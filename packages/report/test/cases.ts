import { demoData, fit, type Fit, type FitOptions } from "anisofield";
import type { ReportMap } from "../src";

export const { rows: demoRows, truth } = demoData();
export const rows = demoRows.slice(0, 40);
export const HELD = { range: 25, ratio: 2.5, azimuth: 60, sigma: 120, noise: 25 };
export const HOSTILE = `<script>alert("1")</script>&\u0001`;

export const quickFit = (data: Record<string, string | number>[], options: FitOptions = {}): Promise<Fit> =>
  fit(data, { value: "rainfall", field: "exact", engine: "laplace", draws: 200, ...options });

/** A made-up surface over the demo's area, with one empty cell. */
export function slopeMap(columns = 24, fieldOnly = false): ReportMap {
  const side = 120 / columns;
  const grid = { west: 0, north: 90, cellWidth: side, cellHeight: side, columns, rows: 0.75 * columns };
  const mean = new Float64Array(columns * grid.rows).map((_, cell) => (cell ? 700 + 3 * side * (cell % columns) : NaN));
  return { grid, mean, sd: mean.map((value) => value / 20), fieldOnly };
}

/** Every kind of fit that a report must cope with. */
export const CASES: Record<string, () => Promise<Fit>> = {
  ordinary: () => quickFit(rows),
  isotropic: () => quickFit(rows, { isotropic: true, loo: false }),
  "one component of v held": () => quickFit(rows, { fixed: { v2: 0, noise: 25 }, loo: false }),
  "everything held, on a mesh": () => quickFit(rows, { fixed: HELD, field: "spde", maxEdge: 8 }),
  "two scales": () => quickFit(rows, { scales: 2, loo: false }),
  "an improper prior": () => quickFit(rows, { prior: "uniform", priorWidth: Infinity, loo: false }),
  "points on a line": () => quickFit(rows.map((row) => ({ ...row, y: 5 }))),
  "values and distances of 1e-9": () =>
    quickFit(rows.map(({ x, y, rainfall }) => ({ x: x * 1e-11, y: y * 1e-11, rainfall: rainfall * 1e-12 }))),
  "degrees and a root": () =>
    quickFit(
      rows.map(({ x, y, rainfall }) => ({ lon: 10 + x / 50, lat: 60 + y / 100, rainfall })),
      { transform: "sqrt", loo: false },
    ),
  "hostile names and a logarithm": () =>
    quickFit(
      rows.map(({ x, y, rainfall }, i) => ({
        x,
        y,
        [HOSTILE]: rainfall,
        ["__proto__"]: Math.sin(i),
        "</svg>": [HOSTILE, "__proto__", "constructor"][i % 3],
      })),
      { value: HOSTILE, covariates: ["__proto__"], factors: ["</svg>"], transform: "log" },
    ),
};

/** Puts a lattice of `side`² vertices and `count` scattered points in place of a fit's own. */
export function enlarge(small: Fit, side: number, count: number): Fit {
  const list = <Item>(length: number, at: (i: number) => Item): Item[] => Array.from({ length }, (_, i) => at(i));
  const repeat = (values: readonly number[]): number[] => list(count, (i) => values[(i * i) % 37]);
  const vertices = list(side * side, (i): [number, number] => [
    (120 * (i % side)) / side,
    (90 * Math.floor(i / side)) / side,
  ]);
  const triangles = list(side * (side - 1), (i) => i)
    .filter((i) => i % side < side - 1)
    .flatMap((i): [number, number, number][] => [
      [i, i + 1, i + side],
      [i + 1, i + side + 1, i + side],
    ]);
  const points = list(2 * count, (k) => (k % 2 ? 90 * ((k * 0.284920145) % 1) : 120 * ((k * 0.377438833) % 1)));
  return {
    ...small,
    data: { ...small.data, points, values: repeat(small.data.values) },
    model: { ...small.model, meshes: [{ vertices, triangles }] },
    loo: Object.fromEntries(Object.entries(small.loo!).map(([name, values]) => [name, repeat(values)])) as never,
  };
}
