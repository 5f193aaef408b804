import { createRandom, createRegistry, type CovarianceOperator } from "@anisofield/core";
import { createModel } from "@anisofield/model";
import { describe, expect, it } from "vitest";
import { interpolatedCovariance } from "../src/calibration/lattice";
import { calibrationSettings, locationsOf, meshOf, priorOf } from "../src/calibration/settings";
import { indices, quantile } from "../src/numbers";
import { observe } from "../src/observe";
import { plugins } from "./plugins";

const registry = createRegistry(plugins);
const solver = registry.get("solver");
const settings = calibrationSettings({ plugins, maxEdge: 0.8 });
const points = locationsOf(settings);
const field = registry.get("field", "spde").create({ solver, mesh: meshOf(settings) });
const newLattice = (): CovarianceOperator => interpolatedCovariance(field.covariance(points), 15, 10);

function matrixOf(operator: CovarianceOperator, parameters: readonly number[]): Float64Array {
  const out = new Float64Array(120);
  expect(operator.addTo(out, parameters)).toBe(true);
  return out;
}

describe("the interpolated covariance", () => {
  it.each(["pc", "uniform"])("gives the direct log likelihood of data drawn from the %s prior", (name) => {
    const lattice = newLattice();
    const prior = priorOf(registry, settings, name, 2);
    const random = createRandom(name);
    const errors = indices(25).map(() => {
      const theta = prior.sample?.(random) ?? [];
      const values = observe(field, points, theta, random);
      const [direct, interpolated] = [field, { parameters: field.parameters, covariance: () => lattice }].map((of) =>
        createModel({ solver, fields: [of], points, values, design: new Float64Array(0), coefficientPrecision: 1 }),
      );
      return Math.abs(interpolated.logLikelihood(theta) - direct.logLikelihood(theta));
    });
    // An error of e changes a draw's weight by the share e, and the weights' own noise is 3% at an ESS of 1,000.
    expect(quantile(errors, 0.5)).toBeLessThan(0.01);
    expect(Math.max(...errors)).toBeLessThan(0.1);
  });

  it("keeps the level that grows without bound as the range does", () => {
    const parameters = [-12, 0.4, -0.2, 0.5];
    const [direct, interpolated] = [field.covariance(points), newLattice()].map((of) => matrixOf(of, parameters));
    expect(interpolated[1] / direct[1]).toBeCloseTo(1, 9);
  });

  it("does not depend on what was asked before", () => {
    const used = newLattice();
    matrixOf(used, [0.3, 0.9, -0.4, 2]);
    expect(matrixOf(used, [0.1, 0.7, -0.5, 0])).toEqual(matrixOf(newLattice(), [0.1, 0.7, -0.5, 0]));
  });

  it("is the direct one beyond the lattice", () => {
    expect(matrixOf(newLattice(), [0, 10, 0, 0])).toEqual(matrixOf(field.covariance(points), [0, 10, 0, 0]));
  });
});
