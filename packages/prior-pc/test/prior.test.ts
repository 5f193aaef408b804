import { expectClose } from "#testing";
import { createRandom, type PriorSettings } from "@anisofield/core";
import { checkPrior } from "@anisofield/core/testing";
import { expect, test } from "vitest";
import { pcPrior } from "../src";
import reference from "./fixtures/densities.json";

const statements = (rho0: number, alpha: number, a0: number, beta: number): PriorSettings => ({
  rangeBelow: { value: rho0, probability: alpha },
  ratioAbove: { value: a0, probability: beta },
  domainLength: 100,
});

test("it passes the conformance checks", () => checkPrior(pcPrior));

test.each(reference.cases)(
  "its log density matches SciPy at a0 = $a0, rho0 = $rho0",
  ({ rho0, alpha, a0, beta, pc }) => {
    const prior = pcPrior.create(statements(rho0, alpha, a0, beta));
    expectClose(
      reference.points.map((point) => prior.logDensity(point)),
      pc,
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
      const prior = pcPrior.create({ ...statements(rho0, alpha, a0, beta), isotropic });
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
  const prior = pcPrior.create(statements(1, 0.05, 10, 0.05));
  for (const x of [Infinity, -Infinity, NaN]) {
    expect([prior.logDensity([x, 0, 0]), prior.logDensity([0, x, 1])]).toEqual([-Infinity, -Infinity]);
  }
});

test("an impossible statement is refused by its flag", () => {
  expect(() => pcPrior.create(statements(0, 0.05, 10, 0.05))).toThrow("--range-below");
  expect(() => pcPrior.create(statements(1, 0.05, 1, 0.05))).toThrow("--ratio-above");
  expect(() => pcPrior.create(statements(1, 1, 10, 0.05))).toThrow("--tail");
  expect(() => pcPrior.create(statements(5e-324, 0.99, 10, 0.05))).toThrow(/positive, finite rate meets --range-below/);
});
