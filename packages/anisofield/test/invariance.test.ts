import { describe, expect, test } from "vitest";
import { expectClose } from "#testing";
import { fit } from "../src";
import { simulated } from "./data";

const rows = simulated({ count: 70, v: [0.8, 0.6], range: 0.6 });
const [ANGLE, LENGTH, VALUE, COVARIATE] = [0.7, 3e4, 1e-9, 1e6];
const moved = rows.map(({ x, y, w, z }) => ({
  x: 5e5 + LENGTH * (x * Math.cos(ANGLE) - y * Math.sin(ANGLE)),
  y: 6e6 + LENGTH * (x * Math.sin(ANGLE) + y * Math.cos(ANGLE)),
  w: COVARIATE * (w + 40),
  z: VALUE * (z - 300),
}));

describe.each([
  { prior: "pc", field: "spde" },
  { prior: "eg", field: "spde" },
  { prior: "pc", field: "exact" },
])("with the $prior prior and the $field field", (model) => {
  test("turning, shifting and rescaling the data changes the fit only as it must", async () => {
    const options = { ...model, value: "z", covariates: ["w"], engine: "laplace" };
    const [{ summary: before }, { summary: after }] = [await fit(rows, options), await fit(moved, options)];
    const [a, b] = [before.parameters, after.parameters];
    for (const [name, factor] of Object.entries({ range: LENGTH, sigma: VALUE, noise: VALUE })) {
      for (const part of ["map", "lower", "upper"]) expectClose(b[name][part], factor * a[name][part], 5e-3);
    }
    const [c, s] = [Math.cos(2 * ANGLE), Math.sin(2 * ANGLE)];
    expectClose([b.v1.map, b.v2.map], [c * a.v1.map - s * a.v2.map, s * a.v1.map + c * a.v2.map], 2e-3, 1);
    expectClose(b.azimuth.map, (a.azimuth.map - (180 * ANGLE) / Math.PI + 180) % 180, 1e-3, 180);
    expectClose(after.logEvidence! + rows.length * Math.log(VALUE) - before.logEvidence!, 0, 0.01, 1);
    // These average over a resample of the draws, which differs.
    expectClose(after.coefficients.w.mean, (VALUE / COVARIATE) * before.coefficients.w.mean, 0.01);
    expectClose(after.loo!.rmse, VALUE * before.loo!.rmse, 0.02);
    expect(after.mesh?.vertices).toBe(before.mesh?.vertices);
  });
});
