import { createRandom } from "@anisofield/core";
import { readTable } from "@anisofield/io";
import { normalCdf } from "@anisofield/scoring";
import { expect, test } from "vitest";
import { describeWith, expectClose, readShared } from "#testing";
import { fit } from "../src";

const QUICK = { loo: false, meshCheck: false, isotropic: true, engine: "laplace", draws: 50 } as const;

test("known errors add to the noise's variance, as dense algebra says", async () => {
  // With next to no field, the covariance is diagonal plus the intercept's constant.
  const random = createRandom(3);
  const rows = Array.from({ length: 40 }, () => ({
    x: random.uniform(),
    y: random.uniform(),
    v: 2 + random.normal(),
    sd: random.uniform(),
  }));
  const { summary } = await fit(rows, {
    ...QUICK,
    value: "v",
    error: "sd",
    maxEdge: 0.3,
    coefficientPrecision: 0.25,
    fixed: { range: 0.5, sigma: 1e-5, noise: 0.4 },
  });
  const total = (of: (v: number, variance: number) => number) =>
    rows.reduce((sum, { v, sd }) => sum + of(v, 0.16 + sd * sd), 0);
  const precision = 0.25 + total((_, variance) => 1 / variance);
  const mean = total((v, variance) => v / variance) / precision;
  const deviance = total((v, variance) => (v * v) / variance + Math.log(2 * Math.PI * variance));
  expectClose(summary.logLikelihood, -(deviance - precision * mean ** 2 + Math.log(precision / 0.25)) / 2, 1e-8);
  expectClose(summary.coefficients["(intercept)"].mean, mean, 1e-8);
});

test("an equal error in every row is the exact Gaussian model with more noise", async () => {
  const random = createRandom(4);
  const rows = Array.from({ length: 40 }, () => ({
    x: random.uniform(),
    y: random.uniform(),
    v: random.normal(),
    sd: 0.4,
  }));
  const at = async (noise: number, error?: string) =>
    (
      await fit(rows, {
        ...QUICK,
        value: "v",
        error,
        maxEdge: 0.2,
        extension: 0.5,
        fixed: { range: 0.5, sigma: 1, noise },
      })
    ).summary;
  expectClose((await at(0.3, "sd")).logLikelihood, (await at(0.5)).logLikelihood, 1e-9);
});

test("limits on both sides give the intercept that quadrature gives", async () => {
  const random = createRandom(5);
  const values = Array.from({ length: 60 }, () => 2 + random.normal());
  const rows = values.map((v) => ({
    x: random.uniform(),
    y: random.uniform(),
    v: v < 2 ? "<2" : v > 3.2 ? ">3.2" : v,
  }));
  const fixed = { range: 0.5, sigma: 1e-5, noise: 1 };
  const { summary } = await fit(rows, {
    ...QUICK,
    value: "v",
    censored: true,
    maxEdge: 0.3,
    coefficientPrecision: 1,
    fixed,
  });
  const normal = (z: number) => Math.exp(-(z * z) / 2) / Math.sqrt(2 * Math.PI);
  const term = (v: number, mean: number) =>
    v < 2 ? normalCdf(2 - mean) : v > 3.2 ? normalCdf(mean - 3.2) : normal(v - mean);
  const means = Array.from({ length: 400 }, (_, k) => k / 100);
  const masses = means.map((mean) => values.reduce((mass, v) => mass * term(v, mean), normal(mean) / 100));
  const total = masses.reduce((sum, mass) => sum + mass);
  const { mean, sd } = summary.coefficients["(intercept)"];
  expectClose(summary.logLikelihood - Math.log(total), 0, 0.005, 1);
  expectClose((mean - masses.reduce((sum, mass, k) => sum + mass * means[k], 0) / total) / sd, 0, 0.005, 1);
});

describeWith("shared", "Meuse's log zinc", () => {
  test("with its lowest third censored, has intervals that hold the estimates from all values", async () => {
    const table = await readTable(readShared("data/meuse/samples.csv"));
    const [x, y, zinc, dist] = ["x", "y", "zinc", "dist"].map((name) =>
      table.cells[table.columns.indexOf(name)].map(Number),
    );
    const limit = zinc.toSorted((a, b) => a - b)[Math.round(zinc.length / 3)];
    const fitted = async (low: (value: number) => number | string, censored?: boolean) => {
      const data = { x, y, root: dist.map(Math.sqrt), zinc: zinc.map((value) => (value < limit ? low(value) : value)) };
      const options = { value: "zinc", covariates: ["root"], transform: "log", maxEdge: 200, censored } as const;
      return (await fit(data, { ...QUICK, ...options })).summary;
    };
    const [full, censored] = [await fitted((value) => value), await fitted(() => `<${limit}`, true)];
    expect(full.coefficients.root.mean).toBeGreaterThan(censored.coefficients.root.lower);
    expect(full.coefficients.root.mean).toBeLessThan(censored.coefficients.root.upper);
    for (const name of ["range", "sigma", "noise"]) {
      expect(full.parameters[name].median).toBeGreaterThan(censored.parameters[name].lower);
      expect(full.parameters[name].median).toBeLessThan(censored.parameters[name].upper);
    }
  });
});
