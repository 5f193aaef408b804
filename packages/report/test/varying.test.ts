import { expectClose } from "#testing";
import { localParameters, type Fit } from "@anisofield/pipeline";
import { beforeAll, expect, test } from "vitest";
import { fitReport, layerFigure } from "../src";
import { localEllipses } from "../src/maps";
import { quickFit, rows, slopeMap } from "./cases";

const GAP = 20;
const centres = [10, 30, 50, 70, 90, 110].map((x) => [x, 45] as const);

let fitted: Fit;
beforeAll(async () => {
  fitted = await quickFit(rows, {
    field: "spde",
    maxEdge: 30,
    meshCheck: false,
    loo: false,
    vary: ["range", "sigma"],
    varyOrder: 1,
  });
});

/** The fit with one wave in its range, hardly any in its sigma, and draws that all agree. */
function withWave(weight: number): Fit {
  const { posterior } = fitted;
  const set: Record<string, number> = {
    v1: 1,
    v2: 0,
    variation_range: 1,
    variation_sigma: 1e-3,
    "logSigma[1]": 1e-3,
    "logKappa[1]": weight,
    "logKappa[2]": weight,
  };
  const mode = posterior.names.map((name, k) => set[name] ?? (name.includes("[") ? 0 : posterior.mode[k]));
  return { ...fitted, posterior: { ...posterior, mode, draws: posterior.draws.map(() => mode) } };
}

const lengthOf = ([[x1, y1], [x2, y2]]: readonly (readonly number[])[]): number => Math.hypot(x2 - x1, y2 - y1);
const spread = (values: number[]): number => Math.max(...values) / Math.min(...values);
const rangesOf = (fit: Fit): number[] => [...localParameters(fit, Float64Array.from(centres.flat())).range];

test("ellipses of like size are all drawn at the share of it that the caption states", () => {
  const fit = withWave(0.2);
  const { ellipses, caption } = localEllipses(fit, centres, GAP);
  const share = Number(/at ([\d.]+)% of its true size/.exec(caption)?.[1]) / 100;
  // With v = (1, 0) the long axis runs east, and reaches √e times the range to either side.
  const lengths = rangesOf(fit).map((range) => 2 * share * Math.sqrt(Math.E) * range);
  expectClose(
    ellipses.map(({ axis }) => lengthOf(axis)),
    lengths,
    1e-9,
  );
  expectClose(
    ellipses.map(({ axis }) => axis[0][1]),
    centres.map(([, y]) => y),
    1e-9,
  );
  expect(ellipses.some(({ uncertain }) => uncertain)).toBe(false);
});

test("where the range varies a hundredfold, every ellipse stays visible and within its gap", () => {
  const fit = withWave(8);
  expect(spread(rangesOf(fit))).toBeGreaterThan(100);
  const { ellipses, caption } = localEllipses(fit, centres, GAP);
  const lengths = ellipses.map(({ axis }) => lengthOf(axis));
  expectClose(spread(lengths), 3, 1e-9);
  expect(Math.max(...lengths)).toBeLessThan(GAP);
  expect(caption).toContain("not to scale");
});

test("a direction that the draws disagree on is uncertain", () => {
  const fit = withWave(0.2);
  const { names, draws } = fit.posterior;
  const turned = draws.map((draw, s) =>
    draw.map((value, k) => (names[k] === "v1" && s < draws.length / 2 ? -value : value)),
  );
  const { ellipses } = localEllipses({ ...fit, posterior: { ...fit.posterior, draws: turned } }, centres, GAP);
  expect(ellipses.every(({ uncertain }) => uncertain)).toBe(true);
});

test("the report opens with the ellipses, and maps only what changes enough to see", async () => {
  const { figures, html } = await fitReport(withWave(1), { map: slopeMap() });
  const names = figures.map(({ name }) => name);
  expect(names.slice(0, 2)).toEqual(["map-mean", "ellipse-field"]);
  expect(names.filter((name) => name.startsWith("local-"))).toEqual(["local-range"]);
  expect(html).toContain("There is no map of sigma,");
});

test("in a figure of the azimuth, 0° and 180° are one colour", async () => {
  const { grid, mean } = slopeMap();
  const [north, south, east] = await Promise.all(
    [0, 180, 90].map((degrees) =>
      layerFigure(fitted, {
        name: "azimuth",
        fieldOnly: false,
        support: { grid },
        maps: [{ values: mean.map(() => degrees) }],
      }),
    ),
  );
  expect(north.svg).toBe(south.svg);
  expect(north.svg).not.toBe(east.svg);
});
