import { createRandom } from "@anisofield/core";
import { expect, test } from "vitest";
import { expectClose } from "#testing";
import { createModel, type DesignSites, type Surface } from "../src";
import { CASES, problem, THETA } from "./vecchia-problem";

const flat = ({ total, field }: ReturnType<Surface["moments"]>): number[] =>
  [total, field].flatMap(({ means, variances }) => [...means, ...variances]);

test.each(CASES)("with all points as neighbours, kriging is exact for $name", ({ fields, theta }) => {
  const settings = { ...problem(70), fields };
  const sites = problem(25, "sites");
  sites.points.set(settings.points.subarray(0, 4));
  const [ours, exact] = [{ count: 69 }, undefined].map((neighbours) =>
    flat(
      createModel({ ...settings, neighbours })
        .predictor(sites)
        .at(theta)!
        .moments(0, 25),
    ),
  );
  expectClose(ours, exact, 1e-9, 1e-2);
});

test("the nearest sixty predict much as all do, however the sites are cut", () => {
  const [settings, sites] = [problem(700), problem(600, "sites")];
  const theta = [3, 0.4, -0.3, 0, -1];
  const [ours, exact] = [{ count: 30, v: [0.4, -0.3] as const }, undefined].map((neighbours) =>
    createModel({ ...settings, neighbours })
      .predictor(sites)
      .at(theta)!,
  );
  const [near, all] = [ours, exact].map((surface) => surface.moments(0, 600).total);
  expectClose(near.variances, all.variances, 0.01);
  expect(Math.max(...near.means.map((mean, s) => (mean - all.means[s]) ** 2 / all.variances[s]))).toBeLessThan(
    0.1 ** 2,
  );
  expect(ours.moments(101, 398).total.means).toEqual(near.means.slice(101, 398));
  expect(ours.moments(5, 5).total.means).toHaveLength(0);
});

test("on top of an observation without noise, the surface is that observation", () => {
  const settings = { ...problem(6), neighbours: { count: 5 } };
  const surface = createModel(settings).predictor(settings).at(THETA.with(4, -30))!;
  expectClose(surface.moments(0, 6).total.means, settings.values, 1e-10);
  expectClose(surface.moments(0, 6).total.variances, new Float64Array(6), 1e-12, 1);
  expectClose(surface.sample(createRandom(1)), settings.values, 1e-4);
});

test("joint draws have the exact means, variances and differences", () => {
  const settings = problem(150);
  const line = Array.from({ length: 80 }, (_, s) => [0.3 + s / 80, 0.5]);
  const sites: DesignSites = {
    points: Float64Array.from([...line, line[0]].flat()),
    design: Float64Array.from({ length: 162 }, (_, e) => (e % 2 ? 2 : 1)),
  };
  const count = 3000;
  const surface = createModel({ ...settings, neighbours: { count: 30 } })
    .predictor(sites)
    .at(THETA)!;
  const exact = createModel(settings).predictor(sites).at(THETA)!;
  const random = createRandom("draws");
  const [ours, theirs] = [surface, exact].map((each) => Array.from({ length: count }, () => each.sample(random)));
  const average = (draws: Float64Array[], term: (draw: Float64Array) => number): number =>
    draws.reduce((sum, draw) => sum + term(draw), 0) / count;
  const { means, variances } = exact.moments(0, 81).total;
  const error = Math.sqrt(2 / count);
  for (const s of [0, 20, 50, 79]) {
    const z = (draw: Float64Array): number => (draw[s] - means[s]) / Math.sqrt(variances[s]);
    expect(Math.abs(average(ours, z))).toBeLessThan(4 * error);
    expectClose(
      average(ours, (draw) => z(draw) ** 2),
      1,
      4 * error,
    );
  }
  for (const [a, b] of [
    [10, 11],
    [40, 45],
    [60, 79],
  ]) {
    const square = (draw: Float64Array): number => (draw[a] - means[a] - draw[b] + means[b]) ** 2;
    expectClose(average(ours, square), average(theirs, square), 6 * error);
  }
  expect(ours[0][80]).toBe(ours[0][0]);
});
