import { createRandom, type PriorPlugin, type PriorSettings } from "@anisofield/core";
import { checkPrior } from "@anisofield/core/testing";
import { expect, test } from "vitest";
import { expectClose } from "./index";

const statements = (rho0: number, alpha: number, a0: number, beta: number): PriorSettings => ({
  rangeBelow: { value: rho0, probability: alpha },
  ratioAbove: { value: a0, probability: beta },
  domainLength: 100,
});

/** What the priors that are calibrated from tail statements share. `reference` has the densities under the plugin's name. */
export function testCalibratedPrior(plugin: PriorPlugin, reference): void {
  test("it passes the conformance checks", () => checkPrior(plugin));

  test.each(reference.cases)(
    "its log density matches SciPy at a0 = $a0, rho0 = $rho0",
    ({ rho0, alpha, a0, beta, ...densities }) => {
      const prior = plugin.create(statements(rho0, alpha, a0, beta));
      expectClose(
        reference.points.map((point) => prior.logDensity(point)),
        densities[plugin.name],
        1e-11,
      );
    },
  );

  test.each(reference.cases)(
    "its draws meet the tail statements at a0 = $a0, rho0 = $rho0",
    ({ rho0, alpha, a0, beta }) => {
      const count = 40_000;
      const expectShare = (hits: unknown[], p: number): void =>
        expectClose(hits.length, count * p, 4 * Math.sqrt((1 - p) / (count * p)));
      for (const isotropic of [false, true]) {
        const prior = plugin.create({ ...statements(rho0, alpha, a0, beta), isotropic });
        const random = createRandom(1);
        const draws = Array.from({ length: count }, () => prior.sample!(random));
        expectShare(
          draws.filter(([logKappa]) => Math.sqrt(8) / Math.exp(logKappa) < rho0),
          alpha,
        );
        if (!isotropic)
          expectShare(
            draws.filter(([, v1, v2]) => Math.exp(Math.hypot(v1, v2)) > a0),
            beta,
          );
      }
    },
  );

  test("its density is zero, not NaN, at infinite and undefined points", () => {
    const prior = plugin.create(statements(1, 0.05, 10, 0.05));
    for (const x of [Infinity, -Infinity, NaN]) {
      expect([prior.logDensity([x, 0, 0]), prior.logDensity([0, x, 1])]).toEqual([-Infinity, -Infinity]);
    }
  });

  test("an impossible statement is refused by its flag", () => {
    expect(() => plugin.create(statements(0, 0.05, 10, 0.05))).toThrow("--range-below");
    expect(() => plugin.create(statements(1, 0.05, 1, 0.05))).toThrow("--ratio-above");
    expect(() => plugin.create(statements(1, 1, 10, 0.05))).toThrow("--tail");
    expect(() => plugin.create(statements(5e-324, 0.99, 10, 0.05))).toThrow(
      /positive, finite rate meets --range-below/,
    );
  });
}
