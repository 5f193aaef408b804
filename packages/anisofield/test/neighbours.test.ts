import { flagOf } from "@anisofield/core";
import { modelOptionsOf } from "@anisofield/pipeline";
import { spdeField } from "@anisofield/spde";
import { describe, expect, test } from "vitest";
import { expectClose } from "#testing";
import exponentialField from "../../../examples/field-exponential/index.js";
import { compare, fit, parseFit, predict, report } from "../src";
import { simulated } from "./data";

const all = simulated({ count: 330, range: 0.3, v: [1, -0.6] });
const [rows, others, few] = [all.slice(0, 300), all.slice(300), all.slice(0, 70)];
const QUICK = { value: "z", covariates: ["w"], engine: "laplace" };
const reopen = (fitted) => parseFit(JSON.parse(JSON.stringify(fitted)));
const checkOf = ({ summary }, code) => summary.checks.find((check) => check.code === code);

/** The largest distance between two modes, in the second's posterior SDs. */
const distance = (one, other): number =>
  Math.max(
    ...other.summary.theta.covariance.map(
      (row, k) => Math.abs(one.posterior.mode[k] - other.posterior.mode[k]) / Math.sqrt(row[k]),
    ),
  );

describe("a fit with neighbours", async () => {
  const fitted = await fit(rows, { ...QUICK, neighbours: true });
  const exact = await fit(rows, { ...QUICK, field: "exact" });

  test("is of the exact field, in its own metric, and close to the exact fit", () => {
    const { summary, model, formatVersion } = fitted;
    expect([formatVersion, summary.model.field, summary.mesh, summary.options?.neighbours]).toEqual([
      2,
      "exact",
      null,
      30,
    ]);
    expectClose(model.neighbours!.v!, exact.posterior.mode.slice(1, 3), 0.2, 1);
    expect(distance(fitted, exact)).toBeLessThan(0.2);
    expectClose(summary.loo!.crps, exact.summary.loo!.crps, 0.01);
    expect(checkOf(fitted, "neighbours")).toMatchObject({
      severity: "ok",
      message: expect.stringContaining("30 to 60"),
    });
    expect([exact.summary.neighbours, checkOf(exact, "neighbours")]).toEqual([undefined, undefined]);
  });

  test("reopens, and predicts and draws from the same model", async () => {
    const reopened = await reopen(fitted);
    const [ours, again, theirs] = await Promise.all(
      [fitted, reopened, exact].map((each) => predict(each, { at: others, samples: 2 })),
    );
    expect([again.mean, again.sd, again.samples]).toEqual([ours.mean, ours.sd, ours.samples]);
    expectClose(ours.sd, theirs.sd, 0.03);
    expect(ours.mean.every((mean, s) => Math.abs(mean - theirs.mean[s]) < 0.1 * theirs.sd[s])).toBe(true);
    const { neighbours, ...rest } = reopened.model;
    const dense = await predict({ ...reopened, model: rest }, { at: others });
    expect(dense.mean).not.toEqual(ours.mean);
    expect(modelOptionsOf(reopened).neighbours).toBe(neighbours?.count);
    await expect(reopen({ ...reopened, model: rest })).rejects.toThrow(/neighbours do not match/);
  });

  test("draws more cells than the exact field can", async () => {
    const at = Array.from({ length: 75 * 75 }, (_, k) => ({ x: (k % 75) / 74, y: Math.floor(k / 75) / 74, w: 0 }));
    const { samples, mean, sd } = await predict(fitted, { at, samples: 1, draws: 1 });
    const scores = Array.from(samples[0], (value, s) => (value - mean[s]) / sd[s]);
    expectClose(Math.hypot(...scores) / Math.sqrt(scores.length), 1, 0.15);
  });

  test("says so in its report", async () => {
    expect((await report(fitted)).html).toContain("30 neighbours of each point");
  });

  test("measures what too few neighbours cost, and warns", async () => {
    const poor = await fit(rows, { ...QUICK, neighbours: 1, loo: false });
    const { shift, reference } = poor.summary.neighbours!.error!;
    expect(reference).toBe(30);
    expectClose(shift, distance(fitted, poor), 0.4);
    expect(checkOf(poor, "neighbours")).toMatchObject({
      severity: "warning",
      remedy: "Fit again with --neighbours 30.",
    });
  });
});

test.each([
  ["a plugin's field", { field: "exponential", plugins: [exponentialField] }],
  ["two scales", { field: "exact", scales: 2, isotropic: true }],
] as const)("with all points as neighbours, %s gets the exact fit", async (_, model) => {
  const [ours, exact] = await Promise.all(
    [69, false].map((neighbours) => fit(few, { ...QUICK, ...model, neighbours })),
  );
  expectClose(ours.posterior.mode, exact.posterior.mode, 0.02, 1);
  expectClose(ours.summary.logLikelihood, exact.summary.logLikelihood, 0.01, 1);
  expect(ours.summary.neighbours?.error?.shift).toBe(0);
});

test("a comparison gives each model its own metric", async () => {
  const { summary, fits } = await compare(rows, { ...QUICK, neighbours: 15, models: ["pc", "isotropic"], folds: 2 });
  expect(summary.favours).toBe("anisotropy");
  expect(fits.map(({ model }) => Math.hypot(...model.neighbours!.v!) > 0)).toEqual([true, false]);
});

test.each([
  { maxEdge: 0.1 },
  { extension: 1 },
  { maxVertices: 500 },
  { minAngle: 20 },
  { maxEdge2: 1, scales: 2 as const },
])("neighbours are refused with %o", async (options) => {
  const message = `--neighbours uses no mesh, so it cannot go with ${flagOf(Object.keys(options)[0])}.`;
  await expect(fit(few, { ...QUICK, ...options, neighbours: true })).rejects.toThrow(message);
});

test("neighbours are refused in a wrong number, and for a field with no kernel", async () => {
  for (const neighbours of [0, 2.5, 151]) await expect(fit(few, { ...QUICK, neighbours })).rejects.toThrow(/cannot be/);
  const options = { ...QUICK, field: "copy", plugins: [{ ...spdeField, name: "copy" }], neighbours: true };
  await expect(fit(few, options)).rejects.toThrow(/closed form, and the field "copy" has none/);
});
