import { exactField } from "@anisofield/matern";
import { partsOf } from "@anisofield/pipeline";
import { expect, test } from "vitest";
import { describeWith, expectClose, readShared } from "#testing";
import { fit, parseFit, predict } from "../src";
import { sharedTable, simulated } from "./data";

describeWith("shared", "the Norwegian stations", () => {
  test("have SciPy's log likelihood at five smoothnesses, given or held", async () => {
    const { logLikelihood, ...model } = JSON.parse(readShared("reference/smoothness.json")).norway;
    const table = await sharedTable("norway/stations.csv");
    const options = { ...model, value: "precipitation", loo: false };
    // SciPy's values are rounded by up to 2e-8. These are from the closed forms, in 80-bit arithmetic.
    const extended = { "0.5": -65.71716310668477, "2.5": -102.65002900032619 };
    for (const [text, expected] of Object.entries<number>(logLikelihood)) {
      const smoothness = Number(text);
      const given = await fit(table, { ...options, smoothness });
      const held = await fit(table, { ...options, smoothness: "estimate", fixed: { ...model.fixed, smoothness } });
      expectClose([given.summary.logLikelihood, held.summary.logLikelihood], [expected, expected], 1e-9);
      if (text in extended) expectClose(given.summary.logLikelihood, extended[text], 1e-12);
    }
  });
});

const rows = simulated({ count: 30 });
const fixed = { range: 0.5, v1: 0, v2: 0, sigma: 2, noise: 0.5 };

test("a reopened fit of smoothness ½ predicts by the exponential covariance", async () => {
  const far = [1, -2, 3, 2, -1, 4, 1, 2, -3, 1, 2, -2].map((z, i) => ({ x: 100 * i, y: 70 * (i % 3), z }));
  for (const neighbours of [undefined, 5]) {
    const fitted = await fit(far, { value: "z", smoothness: 0.5, intercept: false, fixed, neighbours });
    expect([fitted.formatVersion, fitted.summary.model.field]).toEqual([2, "exact"]);
    const { mean } = await predict(await parseFit(JSON.parse(JSON.stringify(fitted))), { at: [{ x: 0.3, y: 0 }] });
    expectClose(mean, [(4 * Math.exp((-2 * 0.3) / 0.5)) / 4.25], 1e-10);
  }
});

test("an estimated smoothness is summarized, and neighbours that reach every point find the same", async () => {
  const options = { value: "z", covariates: ["w"], smoothness: "estimate", engine: "laplace", fixed } as const;
  const [dense, near] = [await fit(rows, options), await fit(rows, { ...options, neighbours: 29 })];
  const { map, lower, upper } = dense.summary.parameters.smoothness;
  expect([lower > 0.2, lower < map, map < upper, upper < 3]).toEqual([true, true, true, true]);
  expectClose(near.summary.parameters.smoothness.map, map, 0.01);

  const { summary, posterior } = await parseFit(JSON.parse(JSON.stringify(dense)));
  const mode = Object.fromEntries(posterior.names.map((name, k) => [name, posterior.mode[k]]));
  expectClose(partsOf(summary)[0].shape!.at(mode).smoothness!, map, 1e-12);
});

test("under Laplace's approximation the smoothness counts, and its likelihood is continuous at 1", async () => {
  const counts = rows.map((row) => ({ ...row, z: Math.round(Math.abs(row.z)) }));
  const held = { range: 0.5, v1: 0, v2: 0, sigma: 1 };
  const at = async (smoothness: number) =>
    (await fit(counts, { value: "z", likelihood: "poisson", fixed: held, smoothness, loo: false })).summary
      .logLikelihood;
  expectClose(await at(1 + 1e-8), await at(1), 1e-8);
  expect(Math.abs((await at(0.3)) - (await at(1)))).toBeGreaterThan(1);
});

test("a mesh takes smoothness 1 alone, and points to two scales", async () => {
  const asking = [{ field: "spde" }, { maxEdge: 0.2 }, { maxVertices: 500 }];
  for (const options of [
    ...asking.map((mesh) => ({ ...mesh, smoothness: 0.5 })),
    { field: "spde", smoothness: "estimate" as const },
    { fieldOptions: { smoothness: 0.5 } },
  ]) {
    await expect(fit(rows, { value: "z", ...options })).rejects.toThrow(/--scales 2/);
  }
  const usual = await fit(rows, { value: "z", smoothness: 1, maxEdge: 0.3, fixed, loo: false, meshCheck: false });
  expect([usual.formatVersion, usual.summary.model.field]).toEqual([1, "spde"]);
});

test("a field that would ignore the smoothness is refused", async () => {
  const deaf = { ...exactField, name: "deaf", create: ({ solver }) => exactField.create({ solver }) };
  await expect(fit(rows, { value: "z", field: "deaf", plugins: [deaf], smoothness: 2 })).rejects.toThrow(
    /"deaf" cannot take --smoothness 2/,
  );
});
