import { expectClose } from "#testing";
import { diffusionMatrix, ellipsePoints } from "@anisofield/anisotropy";
import { createRandom, type FieldSettings, InputError } from "@anisofield/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { besselK1, exactField, maternCovariance } from "../src";
import reference from "./fixtures/bessel.json";

const field = exactField.create({} as FieldSettings);
const unit = maternCovariance({ range: Math.sqrt(8), v: [0, 0], sigma: 1 });
const between = (min: number, max: number): fc.Arbitrary<number> =>
  fc.integer({ min: 0, max: 10_000 }).map((k) => min + ((max - min) * k) / 10_000);
const parameterSets = fc.tuple(between(-6, 2), between(-2, 2), between(-2, 2), between(-2, 2));

const random = createRandom(1);
// On a binary grid, so that a shift is exact; the last point repeats the first.
const scattered = Array.from({ length: 16 }, () => Math.round(640 * random.uniform()) / 64);
const points = Float64Array.from([...scattered, scattered[0], scattered[1]]);
const PAIRS = 45;

function packed(at: Float64Array, parameters: number[]): Float64Array {
  const out = new Float64Array(PAIRS);
  expect(field.covariance(at).addTo(out, parameters)).toBe(true);
  return out;
}

test.each(reference.cases)("K1 and the correlation match mpmath at z = $z", ({ z, k1, complement }) => {
  expectClose(besselK1(z), k1, 1e-14);
  expectClose(unit(z, 0), z * k1, 1e-13);
  if (z <= 0.1) expect(Math.abs(1 - unit(z, 0) - complement)).toBeLessThanOrEqual(Number.EPSILON / 2);
});

test("K1 is infinite at zero, zero at infinity and undefined below zero", () => {
  expect([0, Infinity, 800, -1, NaN, 1e-200].map(besselK1)).toEqual([Infinity, 0, 0, NaN, NaN, 1e200]);
  expect([unit(0, 0), unit(1e200, 0), unit(NaN, 0)]).toEqual([1, 0, NaN]);
});

test("every polynomial piece agrees with z K1(z) to 1e-15", () => {
  const kernel = field.kernel!.at([0, 0, 0, 0]);
  const zs = Array.from({ length: 20_000 }, (_, k) => 2 ** (k / 1000 - 14));
  expectClose(
    zs.map((z) => kernel(z, 0, 0, 0)),
    zs.map((z) => z * besselK1(z)),
    1e-15,
    1,
  );
  expect(kernel(NaN, 0, 0, 0)).toBeNaN();
});

test("the correlation is 0.14 all around the range's ellipse", () => {
  const geometry = { range: 30, v: [-0.9, 0.5] } as const;
  const covariance = maternCovariance({ ...geometry, sigma: 2 });
  const values = ellipsePoints(geometry, 9).map(([dx, dy]) => covariance(dx, dy) / 4);
  expectClose(values, new Array(9).fill(Math.sqrt(8) * besselK1(Math.sqrt(8))), 1e-14);
  expect(values[0]).toBeCloseTo(0.14, 2);
});

test("the packed matrix and the kernel are σ² z K1(z) with z² = κ² hᵀH⁻¹h", () => {
  fc.assert(
    fc.property(parameterSets, (parameters) => {
      const [logKappa, v1, v2, logSigma] = parameters;
      const { xx, xy, yy } = diffusionMatrix([-v1, -v2]);
      const variance = Math.exp(2 * logSigma);
      const kernel = field.kernel!.at(parameters);
      const [expected, fromKernel]: number[][] = [[], []];
      for (let j = 0; j < points.length; j += 2) {
        for (let i = j; i < points.length; i += 2) {
          const [dx, dy] = [points[i] - points[j], points[i + 1] - points[j + 1]];
          const z = Math.exp(logKappa) * Math.sqrt(xx * dx * dx + 2 * xy * dx * dy + yy * dy * dy);
          expected.push(z === 0 ? variance : variance * z * besselK1(z));
          fromKernel.push(kernel(points[i], points[i + 1], points[j], points[j + 1]));
        }
      }
      expectClose(packed(points, parameters), expected, 1e-13, variance);
      expectClose(fromKernel, expected, 1e-13, variance);
    }),
  );
});

test("coordinates in the millions cost no digits", () => {
  expect(
    packed(
      points.map((x) => x + 6e6),
      [-1, 0.3, 0.4, 0],
    ),
  ).toEqual(packed(points, [-1, 0.3, 0.4, 0]));
});

test("an operator adds what a fresh one would, whichever parameter changed and after a failure", () => {
  const operator = field.covariance(points);
  const parameters = [-1, 0.3, 0.4, 0];
  for (const changed of [3, 3, 0, 1, 2, 3]) {
    parameters[changed] += 0.25;
    const out = new Float64Array(PAIRS).fill(1);
    for (const extreme of [
      [800, 0, 0, 0],
      [0, 1000, 0, 0],
      [NaN, 0, 0, 0],
      [0, 0, 0, 400],
      [0, 0, 0, NaN],
    ]) {
      expect(operator.addTo(out, extreme)).toBe(false);
    }
    operator.addTo(out, parameters);
    expect(out).toEqual(packed(points, parameters).map((value) => value + 1));
  }
});

test("too many points, a missing coordinate and a negative range are refused", () => {
  expect(() => field.covariance(new Float64Array(10_002))).toThrow(
    expect.objectContaining({ code: "too-large", remedy: expect.stringContaining("--field spde") }),
  );
  expect(() => field.covariance(Float64Array.of(0, 0, 1, NaN))).toThrow("Point 2");
  expect(() => maternCovariance({ range: -1, v: [0, 0], sigma: 1 })).toThrow(InputError);
});
