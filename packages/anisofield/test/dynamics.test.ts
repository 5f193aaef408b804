import { createRandom } from "@anisofield/core";
import { readTable } from "@anisofield/io";
import { describe, expect, test } from "vitest";
import { describeWith, expectClose, readShared } from "#testing";
import { fit, parseFit, predict } from "../src";

const QUICK = { value: "z", time: "t", engine: "laplace", loo: false, isotropic: true } as const;

/** A smooth pattern that drifts from time to time, at fixed stations or at new places each time. */
function readings({ places = 30, times = 5, levels = 0, moving = false }) {
  const random = createRandom("readings");
  const draw = () => Array.from({ length: places }, () => [random.uniform(), random.uniform(), random.normal()]);
  const stations = draw();
  return Array.from({ length: times }, (_, t) =>
    (moving ? draw() : stations).map(([x, y, level]) => {
      const z = Math.sin(3 * x) + Math.sin(3 * y + 0.8 * t) + levels * level + 0.2 * random.normal();
      return { x: 1000 + 500 * x, y: 1000 + 500 * y, t, z };
    }),
  ).flat();
}
const checkOf = ({ summary }, code: string) => summary.checks.find((check) => check.code === code);

describe("a fit in time", () => {
  const plain = fit(readings({}), QUICK);

  test("takes dense blocks at fixed stations and a mesh for places that move, and says which", async () => {
    expect((await plain).summary).toMatchObject({ mesh: null, model: { field: "exact" } });
    expect(checkOf(await plain, "field").message).toContain("30 places");
    expect(checkOf(await plain, "duplicate-rows")).toBeUndefined();
    const moved = await fit(readings({ places: 15, times: 3, moving: true }), { ...QUICK, meshCheck: false });
    expect(moved.summary.mesh.automatic).toBe(true);
    expect(checkOf(moved, "field").message).toContain("uses a mesh");
  });

  test("gives stations a level of their own only where they have one, and keeps it when reopened", async () => {
    expect((await plain).summary.parameters.sigma_station).toBeUndefined();
    const rows = readings({ levels: 1 });
    const fitted = await parseFit(JSON.parse(JSON.stringify(await fit(rows, QUICK))));
    const { lower, upper } = fitted.summary.parameters.sigma_station;
    expect([lower < 1, upper > 1, checkOf(fitted, "station-effect").severity]).toEqual([true, true, "note"]);
    // A metre from a station, its level is unknown again.
    const { sd } = await predict(fitted, { at: [rows[0], { ...rows[0], x: rows[0].x + 0.001 }], draws: 1 });
    expect(sd[0]).toBeLessThan(0.2);
    expect(sd[1]).toBeGreaterThan(lower);
  });

  test("does not depend on the unit of time or on the order of the rows", async () => {
    const days = readings({}).map((row) => ({ ...row, t: 5000 + 7 * row.t }));
    const [weekly, daily] = [await plain, await fit(days.toReversed(), QUICK)].map(({ summary }) => summary);
    expectClose(daily.parameters.persistence.map ** 7, weekly.parameters.persistence.map, 1e-3);
    expectClose(daily.logEvidence, weekly.logEvidence, 1e-3);
  });

  test("with independent times is the fit whose persistence is held at 0", async () => {
    const [rows, fixed] = [readings({ places: 12 }), { range: 300, sigma_time: 1, noise: 0.2 }];
    const options = { ...QUICK, sharedField: false, fixed };
    const { summary } = await fit(rows, { ...options, dynamics: "independent" });
    const held = await fit(rows, { ...options, fixed: { ...fixed, persistence: 0 } });
    expect(summary.parameters.persistence).toMatchObject({ map: 0, fixed: true });
    expect(summary.parameters.sigma).toBeUndefined();
    expectClose(summary.logLikelihood, held.summary.logLikelihood, 1e-10);
  });

  test.each([
    [{ neighbours: true }, {}, "--neighbours cannot go with --time"],
    [{ time: undefined, dynamics: "independent" }, {}, "--dynamics is for data with times"],
    [{ time: undefined, sharedField: false }, {}, "--no-shared-field is for data with times"],
    [{ time: undefined, field: "time" }, {}, "Give --time"],
    [{ dynamics: "independent", fixed: { persistence: 0.5 } }, {}, "hold it at 0"],
    [{ fixed: { persistence: 1 } }, {}, "between 0 and 1"],
    [{}, { times: 1 }, "same time"],
    [{ field: "exact" }, { places: 40, times: 30, moving: true }, "--field spde"],
  ])("refuses %j on %j", async (options, data, text) => {
    await expect(fit(readings(data), { ...QUICK, ...options })).rejects.toThrow(text);
  });
});

describeWith("shared", "three cod surveys at fixed parameters", () => {
  test("have the reference's log likelihood and coefficients", async () => {
    const reference = JSON.parse(readShared("reference/likelihoods.json")).time;
    const { likelihood, value, covariates, time, coefficientPrecision, fixed } = reference;
    const hauls = readShared("data/pcod/hauls.csv")
      .split("\n")
      .filter((line, i) => i === 0 || [2004, 2005, 2007].includes(parseInt(line)));
    const model = { likelihood, value, covariates, time, coefficientPrecision, fixed };
    const mesh = JSON.parse(readShared("data/pcod/mesh.json"));
    const { summary } = await fit(await readTable(hauls.join("\n")), { ...model, mesh, loo: false, meshCheck: false });
    expectClose(summary.logLikelihood, reference.logLikelihood, 1e-6);
    for (const [name, { mean, sd }] of Object.entries(reference.coefficients)) {
      expect(Math.abs(summary.coefficients[name].mean - mean) / sd).toBeLessThan(0.02);
    }
  });
});
