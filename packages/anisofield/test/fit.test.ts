import { API_VERSION } from "@anisofield/core";
import { describe, expect, test } from "vitest";
import { expectClose } from "#testing";
import { demoData, describeFit, fit, parseFit } from "../src";
import { PARAMETERS, simulated, unconstrained, warnings } from "./data";

const rows = simulated();
const QUICK = { value: "z", covariates: ["w"], field: "exact", engine: "laplace" };

describe("refusals name their cause", () => {
  const column = (name, of) => rows.map((row) => ({ ...row, [name]: of(row) }));
  test.each([
    ["all rows at one place", rows.map((row) => ({ ...row, x: 1, y: 2 })), {}, /at one place/],
    ["a constant value", column("z", () => 3), {}, /"z" is constant/],
    ["too few rows", rows.slice(0, 4), {}, /4 usable, and 2 coefficients need 5/],
    ["a constant covariate", column("w", () => 0.1), {}, /"w" is constant/],
    [
      "collinear covariates",
      column("u", ({ w, x }) => 3 * w - x + 1),
      { covariates: ["w", "x", "y", "u"] },
      /"u" is collinear with "w", "x"\./,
    ],
    ["a value that the covariates give", column("z", ({ w }) => 2 * w), {}, /explain "z" exactly/],
    [
      "a zero under log",
      column("z", ({ x }) => (x === rows[6].x ? 0 : x)),
      { transform: "log" },
      /row 7: 0 in column "z" has no log/,
    ],
    ["an unknown fixed parameter", rows, { fixed: { kappa: 1 } }, /no parameter "kappa"/],
    ["a negative fixed range", rows, { fixed: { range: -1 } }, /cannot hold range at -1/],
    [
      "a fixed value that the prior excludes",
      rows,
      { prior: "beta", fixed: { v1: 30 } },
      /prior allows the fixed values/,
    ],
    ["a mesh beyond the solver", rows, { field: "spde", maxEdge: 1e-4 }, /memory: about 2\d00000 vertices would fit/],
    ["too many draws", rows, { draws: 1e9 }, /--draws.*\n.*1,000,000/],
    ["an option of a second field", rows, { rangeBelow2: 1 }, /--range-below-2.*\n.*--scales 2/],
    ["sampling an improper posterior", rows, { prior: "uniform", priorWidth: "inf", engine: "adaptive" }, /laplace/],
  ])("%s", async (_, data, options, message) => {
    await expect(fit(data, { ...QUICK, ...options })).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringMatching(message),
    });
  });
});

describe("checks", () => {
  const DEFAULT = { ...QUICK, engine: undefined };
  test.each([
    ["points on a line", { place: (random) => ((t) => [t, 2 * t])(random.uniform()) }, "direction-unidentified"],
    ["two far transects", { range: 0.2, place: (random, i) => [random.uniform(), i % 2] }, "direction-unidentified"],
    ["pure noise", { sigma: 0 }, "range-unidentified"],
    ["a range far beyond the data", { range: 100, sigma: 100, noise: 0.01 }, "range-unidentified"],
  ])("%s is fitted with a warning", async (_, truth, code) => {
    expect(warnings(await fit(simulated(truth), DEFAULT))).toContain(code);
  });

  test("sound data gets no warning, and its truth lies inside the intervals", async () => {
    const { rows: gauges, truth } = demoData();
    const fitted = await fit(gauges, { value: "rainfall", field: "exact" });
    expect(warnings(fitted)).toEqual([]);
    PARAMETERS.forEach((name, k) => {
      const error = unconstrained(name, fitted.summary.parameters[name].median) - unconstrained(name, truth[name]);
      expectClose(error, 0, 3, Math.sqrt(fitted.summary.theta.covariance[k][k]));
    });
    expect(describeFit(fitted.summary).headline).toMatch(/times as far (ENE–WSW|northeast–southwest) as/);
  });

  test("a prior that the data contradicts is named", async () => {
    expect(warnings(await fit(rows, { ...DEFAULT, sigmaAbove: 0.05, noiseAbove: 0.05 }))).toContain("prior-dominates");
  });

  test("a fixed range far below the spacing of the data is fitted, and its mesh called coarse", async () => {
    expect(warnings(await fit(rows, { ...QUICK, field: "spde", fixed: { range: 1e-8 }, loo: false }))).toContain(
      "mesh-coarse",
    );
  });

  test("an improper prior is said to be so, and has no evidence", async () => {
    const fitted = await fit(rows, { ...QUICK, prior: "uniform", priorWidth: "inf" });
    expect(warnings(fitted)).toContain("improper-prior");
    expect(fitted.summary.logEvidence).toBeNull();
  });

  test("the flags that the mesh checks give fix the mesh", async () => {
    const options = { ...QUICK, field: "spde", loo: false as const };
    const rough = await fit(rows, { ...options, maxEdge: 0.3, extension: 0.02 });
    expect(warnings(rough)).toEqual(expect.arrayContaining(["mesh-coarse", "mesh-boundary"]));
    const advice = rough.summary.checks.map(({ remedy }) => remedy).join(" ");
    const [maxEdge, extension] = [/--max-edge ([\d.]*\d)/, /--extension ([\d.]*\d)/].map((flag) =>
      Number(flag.exec(advice)![1]),
    );
    expect(warnings(await fit(rows, { ...options, maxEdge, extension })).join()).not.toMatch(/mesh/);
  });
});

test("for large data, the neighbours measure about the error that the exact field shows", async () => {
  const many = simulated({ count: 650, range: 0.3 });
  const options = { ...QUICK, loo: false as const };
  const exact = (await fit(many, options)).summary;
  const { mesh, parameters, theta } = (await fit(many, { ...options, field: "spde", maxEdge: 0.035 })).summary;
  const shifts = PARAMETERS.map((name, k) => {
    const gap = unconstrained(name, parameters[name].map) - unconstrained(name, exact.parameters[name].map);
    return Math.abs(gap) / Math.sqrt(theta.covariance[k][k]);
  });
  expect(mesh!.error!.reference).toBe("exact");
  expectClose(mesh!.error!.shift, Math.max(...shifts), 0.35);
});

test("holding any subset at the MAP leaves the others there", async () => {
  const { parameters } = (await fit(rows, QUICK)).summary;
  for (const names of [["range"], ["v2", "noise"], ["ratio", "azimuth", "sigma"]]) {
    const fixed = Object.fromEntries(names.map((name) => [name, parameters[name].map]));
    const held = (await fit(rows, { ...QUICK, fixed })).summary.parameters;
    for (const name of PARAMETERS) expectClose(held[name].map, parameters[name].map, 2e-3, 0.1);
    for (const name of names) expectClose(held[name].upper, held[name].lower, 1e-12);
  }
});

test("the evidence with one free parameter is the integral of likelihood times prior", async () => {
  const fixed = { range: 0.4, v1: 0, v2: 0, sigma: 1 };
  const options = { ...QUICK, noiseAbove: 1, loo: false as const };
  const rate = -Math.log(0.05);
  let integral = 0;
  for (let noise = 0.005; noise < 0.8; noise += 0.01) {
    const { logLikelihood } = (await fit(rows, { ...options, fixed: { ...fixed, noise } })).summary;
    integral += 0.01 * rate * Math.exp(logLikelihood - rate * noise);
  }
  const { logEvidence } = (await fit(rows, { ...options, fixed, engine: "adaptive" })).summary;
  expectClose(logEvidence! - Math.log(integral), 0, 0.05, 1);
});

test("standardizing gives the coefficients of the raw columns, factors included", async () => {
  const data = rows.map((row, i) => ({
    ...row,
    w: 10 + row.w,
    soil: ["clay", "__proto__", "sand"][i % 3],
    z: row.z + (i % 3),
  }));
  const options = { ...QUICK, covariates: ["w", "soil"], fixed: { range: 0.4, v1: 0, v2: 0, sigma: 1, noise: 0.2 } };
  const [standard, raw] = [await fit(data, options), await fit(data, { ...options, coefficientPrecision: 1e-9 })];
  expect(Object.keys(standard.summary.coefficients)).toEqual(["(intercept)", "w", "soil=clay", "soil=sand"]);
  for (const [name, { mean, sd }] of Object.entries(raw.summary.coefficients)) {
    expectClose([standard.summary.coefficients[name].mean, standard.summary.coefficients[name].sd], [mean, sd], 1e-4);
  }
});

test("replicates, even exact ones, are kept and give a sound fit", async () => {
  const twice = [...rows.slice(0, 20), ...rows.slice(0, 20)];
  const fitted = await fit(twice, { ...QUICK, field: "spde", engine: undefined, maxVertices: 600 });
  expect(fitted.summary.data.used).toBe(40);
  expect(fitted.summary.parameters.noise.upper).toBeLessThan(1e-4);
  await expect(parseFit(JSON.parse(JSON.stringify(fitted)))).resolves.toBeTruthy();
});

test("a prior may be any closure", async () => {
  const centre = Math.log(Math.sqrt(8) / 0.123);
  const create = () => ({
    logDensity: (point) => -(((point[0] - centre) / 1e-3) ** 2 + point[1] ** 2 + point[2] ** 2) / 2,
  });
  const plugins = [{ kind: "prior" as const, name: "mine", apiVersion: API_VERSION, create }];
  expectClose((await fit(rows, { ...QUICK, plugins, prior: "mine" })).summary.parameters.range.map, 0.123, 1e-3);
});
