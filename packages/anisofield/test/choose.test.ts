import { pcPrior } from "@anisofield/prior-pc";
import { exactField } from "@anisofield/matern";
import { expect, test } from "vitest";
import { expectClose } from "#testing";
import { compare, fit, predict, report } from "../src";
import { comparisonColumns } from "../src/columns";
import { simulated } from "./data";

const rows = simulated({ count: 24 });
const fixed = { range: 0.4, sigma: 1, v1: 0, v2: 0 };
const common = { value: "z", field: "exact", fixed, folds: 2 };
const namesOf = ({ summary }) => summary.models.map(({ name }) => name);

test("named models are scored as refits by hand would score them, and the best comes first", async () => {
  const few = rows.slice(0, 12);
  const held = { ...common, fixed: { ...fixed, noise: 0.3 }, folds: 12 };
  const own = { covariates: ["w"], smoothness: 0.5 };
  const { summary, pointwise } = await compare(few, { ...held, models: { plain: {}, rough: own } });
  expect(namesOf({ summary })).toEqual(["rough", "plain"]);
  const { mean } = await predict(await fit(few.slice(1), { ...held, folds: undefined, ...own }), { at: [few[0]] });
  expectClose(pointwise[0].mean[0], mean[0], 1e-9);

  const gaps = pointwise[1].crps.map((crps, i) => crps - pointwise[0].crps[i]);
  const average = gaps.reduce((a, b) => a + b) / 12;
  const se = Math.hypot(...gaps.map((gap) => gap - average)) / Math.sqrt(11 * 12);
  expectClose(Object.values(summary.models[1].differences.crps), [average, se], 1e-12);
  expect(summary.recommended.command).toMatch(/^anisofield fit .*--value z --covariates w .*--smoothness 0.5$/);
});

test("the simplest model within a standard error of the best is recommended, on the rows that all can use", async () => {
  const table = rows.map((row, i) => ({ ...row, u: i === 3 ? null : Math.sin(7 * i) }));
  const models = { bare: {}, w: { covariates: ["w"] }, both: { covariates: ["w", "u"] }, u: { covariates: ["u"] } };
  const { summary, fits } = await compare(table, { ...common, models });
  expect(fits.map(({ data }) => data.rows.length)).toEqual([23, 23, 23, 23]);
  expect(summary.checks.map(({ code }) => code)).toContain("common-rows");
  expect(Object.fromEntries(summary.models.map(({ name, size }) => [name, size]))).toEqual({
    bare: 2,
    w: 3,
    u: 3,
    both: 4,
  });
  expect(summary.recommended.name).toBe("w");
});

test("a model that is refused, or fails, is reported, and the others are ranked", async () => {
  const create = (settings) => {
    if (settings.sites?.points.length < 2 * rows.length) throw new Error("Too few for me.");
    return exactField.create(settings);
  };
  const models = {
    "<b>plain</b>": {},
    counts: { likelihood: "poisson" },
    typo: { smothness: 2 },
    other: { value: "w" },
    brittle: { field: "brittle" },
  };
  const choice = await compare(rows, { ...common, plugins: [{ ...exactField, name: "brittle", create }], models });
  expect(namesOf(choice)).toEqual(["<b>plain</b>"]);
  expect(choice.summary.failed.map(({ name, code }) => `${name} ${code}`)).toEqual([
    "counts likelihood-domain",
    "typo invalid-option",
    "other invalid-option",
    "brittle internal",
  ]);
  const { html } = await report(choice);
  expect(html).toContain("Too few for me.");
  expect(html).not.toContain("<b>plain");
  const { counts, typo } = models;
  await expect(compare(rows, { ...common, models: { counts, typo } })).rejects.toThrow(/None of the models/);
});

test("auto tries what suits the values, and compares no density with a probability", async () => {
  const counts = rows.map((row) => ({ ...row, z: Math.round(Math.exp(row.z / 4)) + 1 }));
  const { summary } = await compare(counts, { ...common, scales: 1, models: "auto" });
  const [first, second] = [false, true].map((later) =>
    namesOf({ summary }).filter((n) => /isotropic|rough/.test(n) === later),
  );
  expect(first.sort()).toEqual(["default", "gamma", "log", "negative-binomial", "poisson", "sqrt"]);
  expect(second).toHaveLength(2);
  const isDiscrete = (name: string) => /poisson|binomial/.test(name);
  for (const { name, differences } of summary.models) {
    expect(differences.log === null).toBe(isDiscrete(name) !== isDiscrete(summary.models[0].name));
    expect(differences.crps.mean).toBeGreaterThanOrEqual(0);
  }
});

const stations = [2001, 2002, 2004].flatMap((year, t) =>
  rows.slice(0, 8).map((row, i) => ({ ...row, year, z: row.z + Math.sin(5 * i + t) / 100 })),
);

test("a place is held out with all of its rows, which is harder than holding out one", async () => {
  const options = { ...common, fixed: { ...fixed, noise: 0.01 }, folds: 8, models: ["pc", "isotropic"] };
  const [byRow, byPlace] = [await compare(stations, options), await compare(stations, { ...options, places: true })];
  expect(byPlace.summary.heldOut).toBe("places");
  expect(byPlace.summary.models[0].scores.mae).toBeGreaterThan(5 * byRow.summary.models[0].scores.mae);
  const { mean } = byPlace.pointwise[0];
  expectClose(mean.slice(8, 16), mean.slice(0, 8), 1e-9);
});

test("the last time is predicted from the earlier ones alone", async () => {
  const options = {
    value: "z",
    time: "year",
    field: "exact",
    engine: "laplace",
    fixed: { ...fixed, noise: 0.1, persistence: 0.5 },
  };
  const comparison = await compare(stations, { ...options, lastTimes: true, models: ["pc", "isotropic"] });
  const { mean } = await predict(await fit(stations.slice(0, 16), options), { at: stations.slice(16) });
  expectClose(comparison.pointwise[0].mean, mean, 1e-9);
  const scored = (await comparisonColumns(comparison)).find(({ name }) => name === "pc_crps")!;
  expect(Array.from(scored.values, Number.isFinite)).toEqual(stations.map(({ year }) => year === 2004));
  await expect(compare(stations, { ...options, lastTimes: 2 })).rejects.toThrow(/must leave two/);
  await expect(compare(rows, { value: "z", lastTimes: true })).rejects.toThrow(/--time/);
});

test("a comparison's report spells out its priors, and cites only files that it writes", async () => {
  const table = rows.map((row, i) => ({ ...row, z: i === 0 ? 100 : row.z }));
  const plugins = [{ ...pcPrior, name: "mine" }];
  const options = { value: "z", field: "exact", plugins, fixed: { noise: 0.2, sigma: 1 }, engine: "laplace" };
  const { html } = await report(await compare(table, { ...options, rangeBelow: 0.07, models: ["pc", "mine"] }));
  expect(html).toMatch(/range below 0.07, ratio above 10[^]*penalized complexity prior[^]*“mine” is a prior plugin/);
  expect(html).toContain("in compare.csv");
  expect(html).not.toContain("loo.csv");
});
