import { expectClose } from "#testing";
import { expect, test } from "vitest";
import { colourScale } from "../src/maps";
import { numericEffect } from "../src/fit/effects";
import { semivariances } from "../src/fit/semivariance";
import { HELD, quickFit, rows } from "./cases";

const [EAST, NORTH] = [
  [1, 0],
  [0, 1],
] as const;
const lattice = Array.from({ length: 36 }, (_, i) => ({ x: i % 6, y: Math.floor(i / 6) }));
const held = { fixed: { ...HELD, range: 3, sigma: 1, noise: 0.5 }, loo: false } as const;
const binning = { directions: [EAST, NORTH], tolerance: 0.1, cutoff: 3.3, bins: 4 };

test("the semivariance of a slope b is (bh)²/2 along it and 0 across it", async () => {
  const fit = await quickFit(
    lattice.map(({ x, y }) => ({ x, y, rainfall: 3 * x })),
    held,
  );
  const [along, across] = semivariances(fit, binning);
  expect(along).toEqual([1, 2, 3].map((h) => ({ distance: h, semivariance: (3 * h) ** 2 / 2, pairs: 6 * (6 - h) })));
  expect(across.map(({ semivariance }) => semivariance)).toEqual([0, 0, 0]);
});

test("only pairs of the same time count, and known errors are taken off", async () => {
  const fit = await quickFit(
    lattice.map(({ x, y }) => ({ x, y, rainfall: 3 * x + 100 * (y % 2) })),
    held,
  );
  const columns = { time: lattice.map(({ y }) => y % 2), error: lattice.map(() => 2) };
  const [, across] = semivariances({ ...fit, data: { ...fit.data, columns } }, binning);
  expect(across).toEqual([{ distance: 2, semivariance: -4, pairs: 24 }]);
});

test("the variogram is of the residuals on the transform's scale", async () => {
  const data = lattice.map(({ x, y }, i) => {
    const height = 50 * Math.sin(7 * i);
    return { x, y, height, rainfall: Math.exp(0.5 * x + 0.1 * height) };
  });
  const fit = await quickFit(data, { ...held, covariates: ["height"], transform: "log" });
  const coefficients = { ...fit.summary.coefficients, height: { ...fit.summary.coefficients.height, mean: 0.1 } };
  const [along] = semivariances({ ...fit, summary: { ...fit.summary, coefficients } }, binning);
  expectClose(along[0].semivariance, 0.5 ** 2 / 2, 1e-10);
});

test("a curve's band passes through the intervals of its coefficients, and a slope's follows its own", async () => {
  const data = rows.map((row, i) => ({ ...row, depth: (i * 17) % 41, height: Math.sin(i) }));
  const fit = await quickFit(data, { fixed: HELD, loo: false, curves: ["depth"], covariates: ["height"] });
  for (const { name, curve } of fit.model.design.columns) {
    if (!curve) continue;
    const [effect] = numericEffect(fit, "depth", [curve.knots[curve.knot]], curve.knots[2]);
    for (const key of ["mean", "lower", "upper"] as const)
      expectClose(effect[key], fit.summary.coefficients[name][key], 1e-3);
  }
  const [{ lower }] = numericEffect(fit, "height", [-1], 1);
  expectClose(lower, -2 * fit.summary.coefficients.height.upper, 1e-10);
});

test("under a log transform the colours go by the logarithms of the observations", async () => {
  const fit = await quickFit(
    lattice.map(({ x, y }) => ({ x, y, rainfall: 10 ** x })),
    { ...held, transform: "log" },
  );
  const { log, domain } = colourScale(fit);
  expect(log).toBe(true);
  expectClose([...domain], [0, 5 * Math.LN10], 1e-12);
});

test("two scales give gstat two structures and one nugget, and a model with groups gives it none", async () => {
  const fixed = { range: 8, v1: 0, v2: 0, sigma: 3, range_2: 80, ratio_2: 4, azimuth_2: 30, sigma_2: 5, noise: 2 };
  const { summary } = await quickFit(rows, { scales: 2, fixed, loo: false });
  expect(summary.vgm).toBe(
    'vgm(psill = 25, model = "Mat", range = 56.5685, kappa = 1, anis = c(30, 0.25), add.to = ' +
      'vgm(psill = 9, model = "Mat", range = 2.82843, kappa = 1, nugget = 4))',
  );
  const grouped = rows.map((row, i) => ({ ...row, lab: `L${i % 4}` }));
  const other = await quickFit(grouped, { groups: "lab", fixed: { ...HELD, sigma_group: 9 }, loo: false });
  expect(other.summary.vgm).toBeUndefined();
});
