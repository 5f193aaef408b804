import { createRandom } from "@anisofield/core";
import { readTable } from "@anisofield/io";
import { expect, test } from "vitest";
import { describeWith, expectClose, readShared } from "#testing";
import { fit } from "../src";

const QUICK = { loo: false, meshCheck: false, isotropic: true, engine: "laplace", draws: 50 } as const;

test("known errors add to the noise's variance, as dense algebra says", async () => {
  // With next to no field, the covariance is diagonal plus the intercept's constant.
  const random = createRandom(3);
  const rows = Array.from({ length: 40 }, () => ({ x: random.uniform(), y: random.uniform(), v: 2 + random.normal(), sd: random.uniform() }));
  const { summary } = await fit(rows, { ...QUICK, value: "v", error: "sd", maxEdge: 0.3, coefficientPrecision: 0.25, fixed: { range: 0.5, sigma: 1e-5, noise: 0.4 } });
  const total = (of: (v: number, variance: number) => number) => rows.reduce((sum, { v, sd }) => sum + of(v, 0.16 + sd * sd), 0);
  const precision = 0.25 + total((_, variance) => 1 / variance);
  const mean = total((v, variance) => v / variance) / precision;
  const deviance = total((v, variance) => (v * v) / variance + Math.log(2 * Math.PI * variance));
  expectClose(summary.logLikelihood, -(deviance - precision * mean ** 2 + Math.log(precision / 0.25)) / 2, 1e-8);
  expectClose(summary.coefficients["(intercept)"].mean, mean, 1e-8);
});

test("an equal error in every row is the exact Gaussian model with more noise", async () => {
  const random = createRandom(4);
  const rows = Array.from({ length: 40 }, () => ({ x: random.uniform(), y: random.uniform(), v: random.normal(), sd: 0.4 }));
  const at = async (noise: number, error?: string) =>
    (await fit(rows, { ...QUICK, value: "v", error, maxEdge: 0.2, extension: 0.5, fixed: { range: 0.5, sigma: 1, noise } })).summary;
  expectClose((await at(0.3, "sd")).logLikelihood, (await at(0.5)).logLikelihood, 1e-9);
});

describeWith("shared", "Meuse's log zinc", () => {
  test("with its lowest third censored, stays near the full fit, which the limits taken as values do not", async () => {
    const table = await readTable(readShared("data/meuse/samples.csv"));
    const [x, y, zinc, dist] = ["x", "y", "zinc", "dist"].map((name) => table.cells[table.columns.indexOf(name)].map(Number));
    const limit = zinc.toSorted((a, b) => a - b)[Math.round(zinc.length / 3)];
    const fitted = async (low: (value: number) => number | string, censored?: boolean) => {
      const data = { x, y, root: dist.map(Math.sqrt), zinc: zinc.map((value) => (value < limit ? low(value) : value)) };
      const options = { value: "zinc", covariates: ["root"], transform: "log", maxEdge: 200, censored } as const;
      return (await fit(data, { ...QUICK, ...options })).summary;
    };
    const [full, censored, substituted] = [await fitted((value) => value), await fitted(() => `<${limit}`, true), await fitted(() => limit)];
    console.log(JSON.stringify([full, censored, substituted].map((s) => [s.coefficients, ...["range","sigma","noise"].map((n) => s.parameters[n].median)])));
    const { mean, sd } = full.coefficients.root;
    expect(Math.abs(censored.coefficients.root.mean - mean)).toBeLessThan(2 * censored.coefficients.root.sd);
    expect(Math.abs(substituted.coefficients.root.mean - mean)).toBeGreaterThan(2 * sd);
    for (const name of ["range", "sigma", "noise"]) {
      expect(full.parameters[name].median).toBeGreaterThan(censored.parameters[name].lower);
      expect(full.parameters[name].median).toBeLessThan(censored.parameters[name].upper);
    }
  });
});
