import { createRandom } from "@anisofield/core";
import { describe, expect, test } from "vitest";
import { expectClose } from "#testing";
import { compare, fit, predict } from "../src";

const FIELD = { range: 40, sigma: 0.7 };
const HELD = { field: "exact", isotropic: true, fixed: FIELD, covariates: [] } as const;
const logistic = (x: number) => 1 / (1 + Math.exp(-x));
const mean = (values: ArrayLike<number>) => Array.from(values).reduce((a, b) => a + b) / values.length;

/** Rows over a smooth surface. `cells` makes their measurements from it. */
function survey(count: number, cells, seed = "survey") {
  const random = createRandom(seed);
  const poisson = (rate: number) => {
    let arrivals = 0;
    for (let time = -Math.log(random.uniform()); time < rate; time -= Math.log(random.uniform())) arrivals++;
    return arrivals;
  };
  return Array.from({ length: count }, (_, i) => {
    const [x, y] = [100 * random.uniform(), 100 * random.uniform()];
    return { x, y, ...cells(0.7 * (Math.sin(x / 15) + Math.cos(y / 20)), { ...random, poisson }, i) };
  });
}

const counts = (count: number) =>
  survey(count, (u, { poisson }, i) => ({ hours: 1 + (i % 4), value: poisson((1 + (i % 4)) * Math.exp(u)) }));
const COUNTS = { ...HELD, value: "value", likelihood: "poisson", exposure: "hours" };

async function checksOf(rows, options) {
  const { summary } = await fit(rows, { ...HELD, value: "value", ...options });
  return Object.fromEntries(summary.checks.map((check) => [check.code, check]));
}
const warned = (checks) => Object.keys(checks).filter((code) => checks[code].severity === "warning");

describe("leave-one-out agrees with refits", () => {
  const cases = {
    counts: [counts(60), COUNTS],
    "overdispersed counts": [counts(60), { ...COUNTS, overdispersed: true, fixed: { ...FIELD, noise: 0.5 } }],
    trials: [
      survey(60, (u, { uniform }, i) => ({
        tested: 5 + i,
        value: Array.from({ length: 5 + i }).filter(() => uniform() < logistic(u - 1)).length,
      })),
      { ...HELD, value: "value", likelihood: "binomial", trials: "tested" },
    ],
    "known errors and offsets": [
      survey(60, (u, { normal }, i) => ({ sd: (i % 3) / 2, known: i, value: i + u + (normal() * (i % 3)) / 2 })),
      { ...HELD, value: "value", error: "sd", offset: "known", fixed: { ...FIELD, noise: 0.2 } },
    ],
    limits: [
      survey(60, (u, { normal }) => ({ value: [Math.exp(u + 0.3 * normal())].map((y) => (y < 0.8 ? "<0.8" : y))[0] })),
      { ...HELD, value: "value", censored: true, transform: "log", fixed: { ...FIELD, noise: 0.3 } },
    ],
  };
  test.each(Object.keys(cases))("for %s", async (name) => {
    const [rows, options] = cases[name];
    const { loo } = await fit(rows, options);
    for (const i of [1, 14, 31, 44]) {
      const others = await fit(rows.toSpliced(i, 1), { ...options, loo: false });
      const { pointwise } = await predict(others, { at: [rows[i]] });
      for (const score of ["mean", "sd", "crps"]) expectClose(loo[score][i], pointwise[score][0], 0.04);
      expectClose(loo.log[i], pointwise.log[0], 0.03, 1);
    }
  });
});

describe("a prediction of counts", async () => {
  const fitted = await fit(counts(60), { ...COUNTS, overdispersed: true, fixed: { ...FIELD, noise: 0.5 } });
  const at = [1, 10, null].map((hours) => ({ x: 30, y: 60, hours }));

  test("scales with the exposure, and its realizations have its moments", async () => {
    const map = await predict(fitted, { at, samples: 2000, exceed: 1 });
    for (const layer of ["mean", "sd", "lower", "upper"]) expectClose(map[layer][1], 10 * map[layer][0], 1e-9);
    expect(map.mean[2]).toBeNaN();
    expectClose(map.obsMean[1], map.mean[1], 1e-9);
    // A Poisson count about a lognormal rate.
    const square = (map.sd[1] ** 2 + map.mean[1] ** 2) * Math.exp(0.5 ** 2);
    expectClose(map.obsSd[1] ** 2, map.mean[1] + square - map.mean[1] ** 2, 1e-4);
    const draws = map.samples.map((sample) => sample[0]);
    expect(Math.abs(mean(draws) - map.mean[0])).toBeLessThan((4 * map.sd[0]) / Math.sqrt(2000));
    expectClose(mean(draws.map((draw) => Number(draw > 1))), map.exceedance[0][0], 0.045, 1);
  });

  test("of the field alone ignores the likelihood", async () => {
    const map = await predict(fitted, { at: at.slice(0, 2), fieldOnly: true });
    expectClose(map.mean, map.fieldMean, 1e-9);
    expectClose(map.sd, map.fieldSd, 1e-9);
  });

  test("refuses what could not have been counted", async () => {
    await expect(predict(fitted, { at: [{ ...at[0], value: 2.5 }] })).rejects.toThrow(/2.5 .* is not a whole number/);
    await expect(predict(fitted, { at: [{ ...at[0], hours: 0 }] })).rejects.toThrow(/exposure/);
  });
});

test("compare scores counts alike by leave-one-out and by folds", async () => {
  const options = { ...COUNTS, isotropic: undefined, models: ["pc", "isotropic"], engine: "laplace" };
  const [left, folded] = [await compare(counts(50), options), await compare(counts(50), { ...options, folds: 5 })];
  for (const m of [0, 1]) expectClose(folded.summary.models[m].scores.log, left.summary.models[m].scores.log, 0.05);
  expect(folded.summary.models[1].differences.log.se).toBeGreaterThan(0);
});

describe("checks", () => {
  const presences = (cells?) =>
    survey(150, (u, { uniform, normal }, i) => ({
      z: normal(),
      value: Number(uniform() < logistic(u)),
      ...cells?.(i),
    }));

  test("pass sound counts and presences, whose coverage is near 95%", async () => {
    const checks = await checksOf(counts(150), COUNTS);
    expect(warned(checks)).toEqual([]);
    expect(Object.keys(checks)).toEqual(expect.arrayContaining(["dispersion", "zeros", "laplace", "loo-coverage"]));
    expect(warned(await checksOf(presences(), { likelihood: "binomial", covariates: ["z"] }))).toEqual([]);
  });

  test("find counts that vary too much, and do not advise a transform", async () => {
    const rows = survey(150, (u, { poisson, normal }) => ({ value: poisson(Math.exp(2 + u + 0.7 * normal())) }));
    const checks = await checksOf(rows, { likelihood: "poisson" });
    expect(checks.dispersion.remedy).toMatch(/negative-binomial.*overdispersed/);
    expect(JSON.stringify(checks)).not.toMatch(/transform/);
    const mended = { likelihood: "negative-binomial", fixed: { ...FIELD, size: 2 } };
    expect(warned(await checksOf(rows, mended))).toEqual([]);
  });

  test("find too many zeros, and too few", async () => {
    const many = survey(150, (u, { poisson }, i) => ({ value: i % 4 ? poisson(Math.exp(2 + u)) : 0 }));
    expect((await checksOf(many, { likelihood: "poisson" })).zeros.message).toMatch(/too many/);
    const few = survey(200, (u, { poisson }) => ({ value: poisson(Math.exp(u)) })).filter(({ value }) => value > 0);
    expect((await checksOf(few, { likelihood: "poisson" })).zeros.message).toMatch(/too few/);
  });

  test("name the level or the covariates that separate", async () => {
    const found = async (rows, ...covariates) =>
      (await checksOf(rows, { likelihood: "binomial", covariates, loo: false })).separation.message;
    const levels = presences((i) => (i < 12 ? { soil: "peat", value: 0 } : { soil: i % 2 ? "clay" : "sand" }));
    expect(await found(levels, "soil", "z")).toMatch(/^All rows of "soil=peat" are/);
    const cut = presences((i) => ({ depth: i, value: Number(i < 60) }));
    expect(await found(cut, "z", "depth")).toMatch(/^Beyond some value of "depth",/);
    const joint = presences((i) => ({ a: i % 10, b: i % 7, value: Number(i % 10 > i % 7) }));
    expect(await found(joint, "a", "b")).toMatch(/^Together/);
  });

  test("warn of rare presences under a strong field, and note limits", async () => {
    const rare = presences((i) => ({ value: Number(i < 3) }));
    const checks = await checksOf(rare, { likelihood: "binomial", fixed: { range: 60, sigma: 5 } });
    expect(checks.laplace.severity).toBe("warning");
    const limited = survey(40, (u) => ({ value: u < 0 ? "<0" : u }));
    const notes = await checksOf(limited, { censored: true, fixed: { ...FIELD, noise: 0.2 } });
    expect(notes["limits-scored"].severity).toBe("note");
  });
});
