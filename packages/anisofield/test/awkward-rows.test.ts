import { describe, expect, test } from "vitest";
import { expectClose } from "#testing";
import { compare, fit, looColumns, parseFit, report } from "../src";
import { simulated, warnings } from "./data";

const rows = simulated({ count: 120 });
const QUICK = { value: "z", field: "exact", engine: "laplace" };
const remedyOf = ({ summary }, code: string): string => summary.checks.find((check) => check.code === code).remedy;

describe("the only row of a level", () => {
  const data = rows
    .slice(0, 40)
    .map((row, i) => ({ ...row, z: Math.exp(row.z), soil: i === 3 ? "peat" : "ab"[i % 2] }));
  const fixed = { range: 0.4, v1: 0, v2: 0, sigma: 1, noise: 0.2 };
  const options = { ...QUICK, covariates: ["soil"], transform: "log" as const, fixed, coefficientPrecision: 1e-9 };

  test("is left out of the scores, which are then those of the data without it", async () => {
    const fitted = await parseFit(JSON.parse(JSON.stringify(await fit(data, options))));
    const without = await fit(data.toSpliced(3, 1), options);
    expect(warnings(fitted)).toContain("loo-skipped");
    expectClose(fitted.summary.loo!.crps, without.summary.loo!.crps, 1e-5);
    const means = (await looColumns(fitted)).find(({ name }) => name === "mean")!.values as Float64Array;
    expect(means[3]).toBeNaN();
    expectClose(Array.from(means).toSpliced(3, 1), without.loo!.mean, 1e-5);
    expect((await report(fitted)).html).not.toMatch(/NaN/);
  });

  test("stays in every fold's fit", async () => {
    const both = { ...options, models: ["pc", "isotropic"] };
    const [folded, closed] = [await compare(data, { ...both, folds: 40 }), await compare(data, both)];
    expect(folded.pointwise[0].skipped).toEqual([3]);
    expect(warnings({ summary: folded.summary.models[0].fit })).toContain("loo-skipped");
    expectClose(folded.summary.models[0].scores.rmse, closed.summary.models[0].scores.rmse, 1e-5);
  });
});

test("rows that were pasted twice are warned of, and ties among true replicates only noted", async () => {
  const pasted = [...rows.slice(0, 40), ...rows.slice(0, 10)];
  expect(warnings(await fit(pasted, QUICK))).toContain("duplicate-rows");
  const replicated = pasted.map((row, i) => (i > 40 ? { ...row, z: row.z + 0.3 * (-1) ** i } : row));
  const { checks } = (await fit(replicated, QUICK)).summary;
  expect(checks.find(({ code }) => code === "duplicate-rows")).toMatchObject({ severity: "note" });
});

test("lognormal values are told to take the log, which passes", async () => {
  const skewed = rows.map((row) => ({ ...row, z: Math.exp(2 * (row.z - 2 * row.w)) }));
  const raw = await fit(skewed, QUICK);
  expect(warnings(raw)).toContain("loo-shape");
  expect(remedyOf(raw, "loo-shape")).toContain("--transform log");
  expect(warnings(await fit(skewed, { ...QUICK, transform: "log" }))).not.toContain("loo-shape");
});

test("two plots far apart are no line, and the statement that their check gives frees the range", async () => {
  const plots = [1, 2].flatMap((seed) =>
    simulated({ count: 80, seed, range: 0.25, v: [1, 0], noise: 0.1 }).map((row) => ({
      ...row,
      x: row.x + 300 * seed,
    })),
  );
  const options = { ...QUICK, covariates: ["w"], loo: false as const };
  const rangeBelow = Number(/--range-below (\S+)/.exec(remedyOf(await fit(plots, options), "prior-dominates"))![1]);
  const freed = await fit(plots, { ...options, rangeBelow });
  expect(warnings(freed)).toEqual([]);
  expect(freed.summary.parameters.range.lower).toBeLessThan(0.25);
  expect(freed.summary.parameters.range.upper).toBeGreaterThan(0.25);
});
