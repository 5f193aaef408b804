import { createRandom } from "@anisofield/core";
import { poissonLikelihood } from "@anisofield/likelihoods";
import { modelOptionsOf, observationsOf } from "@anisofield/pipeline";
import { expect, test } from "vitest";
import { expectClose } from "#testing";
import { compare, fit, parseFit, predict } from "../src";

const random = createRandom(1);
const hump = (depth: number) => 4 - ((depth - 50) / 30) ** 2;
const rows = Array.from({ length: 120 }, () => {
  const [x, y] = [100 * random.uniform(), 100 * random.uniform()];
  const depth = Math.floor(x) + 0.5;
  const count = poissonLikelihood.create({}).at([]).quantile(random.uniform(), hump(depth));
  return { x, y, depth, count, v: hump(depth) + 0.05 * random.normal(), kind: x > y ? "a" : "b" };
});
const QUICK = {
  value: "v",
  curves: ["Depth"],
  engine: "laplace",
  draws: 50,
  maxEdge: 25,
  meshCheck: false,
  fixed: { range: 30, sigma: 0.01 },
} as const;

test("a curve is stored, predicts the hump, goes on straight, and is fitted again", async () => {
  const fitted = await parseFit(JSON.parse(JSON.stringify(await fit(rows, { ...QUICK, isotropic: true }))));
  expect(fitted.formatVersion).toBe(2);
  const depths = [10, 30, 50, 70, 90, 110, 120, 130, null];
  const { mean } = await predict(fitted, { at: depths.map((depth) => ({ x: 50, y: 50, depth })) });
  expectClose(mean.slice(0, 5), [10, 30, 50, 70, 90].map(hump), 0.08, 1);
  expectClose(mean[7] - mean[6], mean[6] - mean[5], 1e-6);
  expect(mean[8]).toBeNaN();
  const again = await fit(observationsOf(fitted), {
    ...QUICK,
    curves: undefined,
    maxEdge: undefined,
    ...modelOptionsOf(fitted),
    isotropic: true,
  });
  expect(again.model.design).toEqual(fitted.model.design);

  const columns = fitted.model.design.columns.map((each) => ({ ...each, curve: { knots: [2, 1], knot: 0 } }));
  await expect(
    parseFit({ ...fitted, model: { ...fitted.model, design: { ...fitted.model.design, columns } } }),
  ).rejects.toThrow(/damaged.*curve/);
});

test("under a log link, each coefficient is the effect at its knot less that at the middle one", async () => {
  const { model, summary } = await fit(rows, {
    ...QUICK,
    isotropic: true,
    value: "count",
    likelihood: "poisson",
    loo: false,
  });
  expect(model.design.columns).toHaveLength(5);
  for (const { name, curve } of model.design.columns.slice(1)) {
    const { mean, sd } = summary.coefficients[name];
    expect(Math.abs(mean - hump(curve!.knots[curve!.knot]) + hump(curve!.knots[2]))).toBeLessThan(3 * sd);
  }
});

test("a raster gives the same curve as a column, and folds of a comparison use it", async () => {
  const cells = Array.from({ length: 100 }, (_, k) => k + 0.5).join(" ");
  const grid = `ncols 100\nnrows 100\nxllcorner 0\nyllcorner 0\ncellsize 1\n${`${cells}\n`.repeat(100)}`;
  const raster = { depth: new TextEncoder().encode(grid) };
  const places = rows.map(({ x, y, v }) => ({ x, y, v }));
  const [fromColumn, fromRaster] = [
    await fit(rows, { ...QUICK, isotropic: true }),
    await fit(places, { ...QUICK, isotropic: true, raster }),
  ];
  expect(fromRaster.summary.coefficients).toEqual(fromColumn.summary.coefficients);
  expect((await predict(fromRaster, { at: places, raster })).mean).toEqual(
    (await predict(fromColumn, { at: rows })).mean,
  );
  const { summary } = await compare(rows, { ...QUICK, models: ["pc", "isotropic"], folds: 2 });
  for (const { scores } of summary.models) expect(scores.rmse).toBeLessThan(0.1);
});

test("a curve needs a numeric covariate", async () => {
  await expect(fit(rows, { ...QUICK, curves: ["kind"] })).rejects.toThrow(/"kind" is a factor/);
  await expect(fit(rows, { ...QUICK, curves: ["depth,v"] })).rejects.toThrow(/"v" is the value[^]*--curves/);
});
