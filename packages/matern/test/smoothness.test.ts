import { expectClose } from "#testing";
import { createRandom, type FieldSettings, type Json } from "@anisofield/core";
import { checkField } from "@anisofield/core/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { exactField, maternCovariance, maternSpectrum, simulateGrid, sobolevDistance } from "../src";
import { besselPair, gamma } from "../src/bessel-k";
import reference from "./fixtures/bessel-orders.json";

const fieldWith = (smoothness: Json) => exactField.create({ options: { smoothness } } as unknown as FieldSettings);

function correlationOf(smoothness: number): (z: number) => number {
  const covariance = maternCovariance({ range: Math.sqrt(8 * smoothness), v: [0, 0], sigma: 1, smoothness });
  return (z) => covariance(z, 0);
}

/** ∫ exp(−z cosh t) cosh νt dt. */
function byIntegral(order: number, z: number): number {
  let sum = Math.exp(-z) / 2;
  for (let k = 1; k < 800; k++) sum += Math.exp(-z * Math.cosh(k / 32)) * Math.cosh((order * k) / 32);
  return sum / 32;
}

test("K of any order matches SciPy", () => {
  const { cases } = reference;
  const found = cases.map(({ order, z }) => besselPair(order)(z)[1]);
  expectClose(
    found,
    cases.map(({ value }) => value),
    1e-13,
  );
});

test("both orders of a pair match the integral that defines K", () => {
  fc.assert(
    fc.property(fc.integer({ min: 20, max: 300 }), fc.integer({ min: -140, max: 38 }), (hundredths, power) => {
      const [order, z] = [hundredths / 100, Math.exp(power / 10)];
      expectClose(besselPair(order)(z), [byIntegral(order - 1, z), byIntegral(order, z)], 1e-13);
    }),
  );
});

test("Γ has its known values", () => {
  const known = [Math.sqrt(Math.PI), 1, (3 * Math.sqrt(Math.PI)) / 4, 2, Math.PI / Math.sin(Math.PI / 5)];
  expectClose([...[0.5, 1, 2.5, 3].map(gamma), gamma(0.2) * gamma(0.8)], known, 2e-15);
});

const LAGS = Array.from({ length: 5000 }, (_, k) => 2 ** (k / 250 - 14));

test.each([
  [0.5, (z: number) => Math.exp(-z)],
  [1.5, (z: number) => (1 + z) * Math.exp(-z)],
  [2.5, (z: number) => (1 + z + (z * z) / 3) * Math.exp(-z)],
])("at smoothness %d the table is the closed form", (smoothness, closed) => {
  expectClose(LAGS.map(correlationOf(smoothness)), LAGS.map(closed), 1e-13, 1);
});

test.each([0.2, 0.9999, 1.0001, 2, 3])("at smoothness %d the table is the Bessel function", (smoothness) => {
  const [bessel, correlation] = [besselPair(smoothness), correlationOf(smoothness)];
  const direct = (z: number): number => (2 * (z / 2) ** smoothness * bessel(z)[1]) / gamma(smoothness);
  expectClose(LAGS.map(correlation), LAGS.map(direct), 1e-13, 1);
  expectClose([0, 1e-45, 1e-120, 1e200].map(correlation), [1, 1, 1, 0], 1e-13);
  expect(correlation(NaN)).toBeNaN();
});

test.each([0.5, "estimate"])("the exact field of smoothness %s conforms", async (smoothness) => {
  await checkField(exactField, { options: { smoothness } });
});

test("a kept matrix is made anew when only the smoothness changes", () => {
  const operator = fieldWith("estimate").covariance(Float64Array.of(0, 0, 3, 4));
  for (const logit of [Math.log(0.3 / 2.5), Math.log(1.3 / 1.5)]) {
    const out = new Float64Array(3);
    operator.addTo(out, [Math.log(0.2), 0, 0, 0, logit]);
    const z = Math.sqrt(logit < -1 ? 0.5 : 1.5);
    expectClose(out, [1, (logit < -1 ? 1 : 1 + z) * Math.exp(-z), 1], 1e-12);
  }
});

test("the prior of an estimated smoothness integrates to one, and its draws follow it", () => {
  const block = fieldWith("estimate").describe?.().priors?.at(-1);
  if (block?.kind !== "own") return expect.fail("The prior is not the field's own.");
  const prior = block.create({ diameter: 1, residualSd: 1 });
  const weightBelow = (end: number): number =>
    Array.from({ length: 8000 }, (_, k) => Math.exp(prior.logDensity([end - (k + 0.5) / 100])) / 100).reduce(
      (sum, weight) => sum + weight,
    );
  expectClose(weightBelow(40), 1, 1e-10);
  // Below 0.75 lies half of the Gaussian, less the 1.38% that is cut off.
  const middle = Math.log(0.55 / 2.25);
  expectClose(weightBelow(middle), (0.5 - 0.0138) / 0.97577, 1e-4);
  const random = createRandom(1);
  const below = Array.from({ length: 10_000 }, () => prior.sample!(random)[0]).filter((x) => x < middle);
  expectClose(below.length / 10_000, weightBelow(middle), 0.04);
});

test("a smoothness is refused out of range, and by what is derived for 1 alone", () => {
  for (const given of [0.1, 3.5, "rough"]) expect(() => fieldWith(given)).toThrow(/cannot have the smoothness/);
  const rough = { range: 1, v: [0, 0], sigma: 1, smoothness: 0.5 } as const;
  expect(() => maternCovariance({ ...rough, smoothness: 7 })).toThrow(/cannot be 7/);
  expect(() => maternSpectrum(rough)).toThrow(/for smoothness 1/);
  expect(() => sobolevDistance(rough)).toThrow(/for smoothness 1/);
  expect(() => simulateGrid({ ...rough, columns: 4, rows: 4, cell: 1, random: createRandom(1) })).toThrow(
    /for smoothness 1/,
  );
});
