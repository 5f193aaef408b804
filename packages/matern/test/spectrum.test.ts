import type { Geometry } from "@anisofield/anisotropy";
import { describe, expect, it } from "vitest";
import { expectClose } from "#testing";
import { firstMomentDistance, maternCovariance, maternSpectrum, sobolevDistance, wassersteinDistance } from "../src";

/** Over the plane, by the trapezoidal rule in Cartesian coordinates stretched by sinh. */
function integrate(f: (x: number, y: number) => number, { scale = 0.002, step = 0.04, end = 21 } = {}): number {
  const steps = Array.from({ length: 2 * Math.round(end / step) }, (_, i) => (i + 0.5) * step - end);
  const [nodes, weights] = [Math.sinh, Math.cosh].map((g) => steps.map((t) => scale * g(t)));
  return (
    step *
    step *
    nodes.reduce((sum, x, i) => sum + weights[i] * nodes.reduce((row, y, j) => row + weights[j] * f(x, y), 0), 0)
  );
}

const spectrum = (model: Geometry) => maternSpectrum({ ...model, sigma: 1 });
const A: Geometry = { range: 2, v: [0.9, -0.7] };
const B: Geometry = { range: 5, v: [-0.3, 0.4] };
const [ofA, ofB] = [A, B].map(spectrum);
const angular = (x: number, y: number): number => 2 * Math.PI * Math.sqrt(x * x + y * y);

describe("the spectrum", () => {
  it("is the Fourier transform of the covariance", () => {
    const model = { ...A, sigma: 1.7 };
    const covariance = maternCovariance(model);
    for (const [a, b] of [
      [0, 0],
      [0.1, 0.15],
      [0.1, -0.15],
    ]) {
      const wave = (x: number, y: number): number => covariance(x, y) * Math.cos(2 * Math.PI * (a * x + b * y));
      expectClose(maternSpectrum(model)(a, b), integrate(wave, { scale: 0.02, end: 8 }), 1e-7);
    }
  });

  it("integrates to the variance", () => expectClose(integrate(maternSpectrum({ ...A, sigma: 3 })), 9, 1e-9));
});

describe("distances", () => {
  it("the Sobolev distance is its integral, to the base model and between two models", () => {
    expectClose(
      sobolevDistance(A) ** 2,
      integrate((x, y) => angular(x, y) ** 4 * ofA(x, y) ** 2),
      1e-9,
    );
    expectClose(
      sobolevDistance(A, B) ** 2,
      integrate((x, y) => angular(x, y) ** 4 * (ofA(x, y) - ofB(x, y)) ** 2),
      1e-9,
    );
  });

  it("the Sobolev distance to a very long range is that to the base model, at a ratio of 400 too", () => {
    const model: Geometry = { range: 3, v: [3.6, 4.8] };
    expectClose(sobolevDistance({ range: 1e12, v: [0, 0] }, model), sobolevDistance(model), 1e-9);
    expect(sobolevDistance(model, model)).toBe(0);
  });

  it("the first moment is its integral, and πκ/2 at isotropy", () => {
    expectClose(
      firstMomentDistance(A),
      integrate((x, y) => angular(x, y) * ofA(x, y), { end: 28 }),
      1e-8,
    );
    expectClose(firstMomentDistance({ range: Math.sqrt(8), v: [0, 0] }), Math.PI / 2, 1e-14);
  });

  it("the Wasserstein distance is its integral, has the isotropic closed form, and tends to 2", () => {
    expectClose(
      wassersteinDistance(A, B),
      integrate((x, y) => (Math.sqrt(ofA(x, y)) - Math.sqrt(ofB(x, y))) ** 2),
      1e-9,
    );
    const isotropic = (kappa: number): Geometry => ({ range: Math.sqrt(8) / kappa, v: [0, 0] });
    expectClose(wassersteinDistance(isotropic(3), isotropic(1)), 2 * (1 - (3 * Math.log(9)) / 8), 1e-13);
    expectClose(wassersteinDistance(A, isotropic(1e-12)), wassersteinDistance(A), 1e-9);
  });

  it("refuse a model that is none, and a ratio past the rule's reach", () => {
    expect(() => sobolevDistance({ range: 0, v: [0, 0] })).toThrow(/no Matérn/);
    expect(() => wassersteinDistance(A, { range: 1, v: [20, 0] })).toThrow(/too large/);
  });
});
