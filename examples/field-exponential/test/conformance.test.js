import { checkField } from "@anisofield/core/testing";
import { expect, test } from "vitest";
import field from "../index.js";

test("the covariance, the kernel and the description agree", () => {
  expect(() => checkField(field)).not.toThrow();
});

test("points on a line have the tridiagonal precision of an autoregression", () => {
  const [count, scale, amplitude] = [5, 7, 3];
  // Neighbours are 5 apart.
  const points = Float64Array.from({ length: 2 * count }, (_, k) => (k >> 1) * (k % 2 ? 4 : 3));
  const packed = new Float64Array((count * (count + 1)) / 2);
  field
    .create({})
    .covariance(points)
    .addTo(packed, [Math.log(scale), Math.log(amplitude)]);
  const covariance = (i, j) => (i < j ? covariance(j, i) : packed[j * count - (j * (j + 1)) / 2 + i]);

  const rho = Math.exp(-5 / scale);
  const band = (i, j) => [i % (count - 1) === 0 ? 1 : 1 + rho ** 2, -rho][Math.abs(i - j)] ?? 0;
  const all = [...Array(count).keys()];
  for (const i of all) {
    for (const j of all) {
      const product = all.reduce((sum, k) => sum + covariance(i, k) * band(k, j), 0);
      expect(product / (amplitude ** 2 * (1 - rho ** 2))).toBeCloseTo(Number(i === j), 12);
    }
  }
});
