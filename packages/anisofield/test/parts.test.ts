import { API_VERSION } from "@anisofield/core";
import { gaussianLikelihood } from "@anisofield/model";
import { pcPrior } from "@anisofield/prior-pc";
import { fitReport } from "@anisofield/report";
import { spdeField } from "@anisofield/spde";
import { inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { expectClose } from "#testing";
import exponentialField from "../../../examples/field-exponential/index.js";
import manifest from "../../pipeline/package.json";
import { fit, looColumns, parseFit, predict } from "../src";
import { simulated, warnings } from "./data";

const rows = simulated({ count: 70 });
const QUICK = { value: "z", covariates: ["w"], engine: "laplace" };
const reopen = (fitted) => parseFit(JSON.parse(JSON.stringify(fitted)));
const checkOf = ({ summary }, code) => summary.checks.find((check) => check.code === code);

const [described] = [exponentialField].flat();
const bare = { ...described, create: (settings) => ({ ...described.create(settings), describe: undefined }) };

describe.each([
  ["with", described],
  ["without", bare],
])("a field with names of its own, %s a description,", (how, plugin) => {
  const options = { ...QUICK, field: plugin.name, plugins: [plugin] };

  test("fits, reopens and appears in the report", async () => {
    const fitted = await fit(rows, options);
    const own = plugin
      .create({})
      .describe?.()
      .quantities.map(({ name }) => name) ?? ["logScale", "logAmplitude"];
    expect(Object.keys(fitted.summary.parameters)).toEqual([...own, "noise"]);
    expect(fitted.formatVersion).toBe(2);
    expect(checkOf(fitted, "default-prior") === undefined).toBe(how === "with");
    const reopened = await reopen(fitted);
    expect(reopened).toEqual(JSON.parse(JSON.stringify(fitted)));
    const { html, figures } = await fitReport(reopened);
    expect(figures.map(({ name }) => name)).toEqual(
      expect.arrayContaining(own.map((name) => `posterior-${name.toLowerCase()}`)),
    );
    expect(html).not.toMatch(/undefined|NaN\b(?![\w+/])|Matérn/);
  });

  test("predicts as kriging with its kernel does", async () => {
    const first = await fit(rows, { ...options, covariates: [], intercept: false });
    const fixed = Object.fromEntries(Object.entries(first.summary.parameters).map(([name, { map }]) => [name, map]));
    const held = await reopen(await fit(rows, { ...options, covariates: [], intercept: false, fixed }));
    const [scale, amplitude, noise] = first.posterior.mode.map(Math.exp);
    const kernel = (a, b) => amplitude ** 2 * Math.exp(-Math.hypot(a.x - b.x, a.y - b.y) / scale);
    const covariance = new Matrix(rows.map((a) => rows.map((b) => kernel(a, b) + (a === b ? noise ** 2 : 0))));
    const at = [
      { x: 0.3, y: 0.6 },
      { x: 0.9, y: 0.1 },
    ];
    const weights = new Matrix(at.map((a) => rows.map((b) => kernel(a, b)))).mmul(inverse(covariance));
    const { mean } = await predict(held, { at, plugins: [plugin] });
    expectClose(mean, weights.mmul(Matrix.columnVector(rows.map(({ z }) => z))).to1DArray(), 1e-7);
  });
});

test("a field that wraps the mesh field and changes it is not judged against the exact field", async () => {
  // Its range is three times what the Matérn field has at the same parameters.
  const stretched = {
    ...spdeField,
    name: "stretched",
    create(settings) {
      const field = spdeField.create(settings);
      const moved = (parameters) => Array.from(parameters, (x: number, k) => (k === 0 ? x - Math.log(3) : x));
      const covariance = (points) => {
        const inner = field.covariance(points);
        return { operations: inner.operations, addTo: (out, parameters) => inner.addTo(out, moved(parameters)) };
      };
      const precision = (parameters, out) => field.markov!.precision(moved(parameters), out);
      return { ...field, covariance, markov: { ...field.markov, precision } };
    },
  };
  const fitted = await fit(rows, { ...QUICK, field: "stretched", plugins: [stretched], loo: false });
  expect(fitted.summary.mesh?.error?.reference).toBe("finer-mesh");
  expect(warnings(fitted)).not.toContain("mesh-coarse");
});

test("a fit records its options and its version, and shows only the thresholds that its prior read", async () => {
  const given = { field: "exact", prior: "uniform", priorWidth: "inf", priorOptions: { note: "<b>" } };
  const fitted = await reopen(await fit(rows, { ...QUICK, ...given }));
  expect(fitted.summary).toMatchObject({ version: manifest.version, options: { ...QUICK, ...given } });
  expect(fitted.formatVersion).toBe(1);
  const { html } = await fitReport(fitted);
  expect(html).toMatch(/priorWidth \S*inf.*priorOptions/);
  expect(html).toContain("sigma above");
  expect(html).not.toMatch(/range below|ratio above|<b>&/);
});

test("a prior whose density is NaN is named, whether it stops the fit or cuts the posterior off", async () => {
  const broken = (where) => ({
    ...pcPrior,
    name: "broken",
    create(settings) {
      const prior = pcPrior.create(settings);
      return { logDensity: (point) => (where(point) ? NaN : prior.logDensity(point)) };
    },
  });
  const options = { ...QUICK, field: "exact", prior: "broken" };
  await expect(fit(rows, { ...options, plugins: [broken(() => true)] })).rejects.toThrow(
    /prior plugin "broken" is NaN/,
  );
  const partly = await fit(rows, { ...options, plugins: [broken((point) => point[0] > 4)] });
  expect(checkOf(partly, "prior-nan")).toMatchObject({
    severity: "warning",
    message: expect.stringContaining('"broken"'),
  });
});

test("a score plugin's values are in loo.csv", async () => {
  const doubled = { kind: "score", name: "doubled", apiVersion: API_VERSION, score: (_, observed) => 2 * observed };
  const columns = await looColumns(await reopen(await fit(rows, { ...QUICK, field: "exact", plugins: [doubled] })));
  expectClose(
    columns.find(({ name }) => name === "doubled")!.values,
    rows.map(({ z }) => 2 * z),
    1e-15,
  );
});

test("a likelihood plugin is stored with its options, and a reopened fit predicts from it", async () => {
  const scaled = {
    ...gaussianLikelihood,
    name: "scaled",
    create: ({ options: { times } }) => ({
      ...gaussianLikelihood.create({}),
      gaussian: { variance: ([x]) => (times * Math.exp(x)) ** 2, gradient: ([x]) => [2 * (times * Math.exp(x)) ** 2] },
    }),
  };
  const options = { ...QUICK, field: "exact", plugins: [scaled] };
  const fixed = { range: 0.4, ratio: 1, sigma: 1 };
  const own = await fit(rows, {
    ...options,
    likelihood: "scaled",
    likelihoodOptions: { times: 3 },
    fixed: { ...fixed, noise: 0.1 },
  });
  const usual = await fit(rows, { ...options, fixed: { ...fixed, noise: 0.3 } });
  expect([own.formatVersion, usual.formatVersion]).toEqual([2, 1]);
  const [a, b] = await Promise.all(
    [own, usual].map(async (each) => predict(await reopen(each), { at: rows.slice(0, 5), plugins: [scaled] })),
  );
  expectClose(a.obsSd, b.obsSd, 1e-10);
  await expect(predict(own, { at: rows })).rejects.toThrow(/scaled/);
});

test("a stored check keeps the options that it names", async () => {
  const { remedy, options } = checkOf(await reopen(await fit(rows, { ...QUICK, field: "exact" })), "gaussian");
  expect(options).toMatchObject([{ name: "engine", value: "adaptive" }]);
  expect(remedy.slice(options[0].start, options[0].end)).toBe("--engine adaptive");
});
