import { expectClose } from "#testing";
import { InputError } from "@anisofield/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  azimuth,
  diffusionDerivatives,
  diffusionMatrix,
  ellipse,
  ellipsePoints,
  halfAngle,
  kappaFromRange,
  rangeFromKappa,
  ratio,
  type SymmetricMatrix2,
  type Vector2,
  vectorFromAxes,
  vectorFromMatrix,
  whiten,
} from "../src";

const coordinate = fc.oneof(
  fc.double({ min: -3, max: 3, noNaN: true }),
  fc.integer({ min: -3000, max: 3000 }).map((k) => k / 1000),
);
const vectors = fc.tuple(coordinate, coordinate);
const entries = ({ xx, xy, yy }: SymmetricMatrix2): number[] => [xx, xy, yy];

test("H is the matrix exponential of [[v1, v2], [v2, −v1]]", () => {
  fc.assert(
    fc.property(vectors, ([v1, v2]) => {
      let term = [1, 0, 1];
      let sum = term;
      for (let k = 1; k < 50; k++) {
        const [xx, xy, yy] = term;
        term = [(xx * v1 + xy * v2) / k, (xx * v2 - xy * v1) / k, (xy * v2 - yy * v1) / k];
        sum = sum.map((value, i) => value + term[i]);
      }
      expectClose(entries(diffusionMatrix([v1, v2])), sum, 1e-13, 1);
    }),
  );
});

test("H has determinant one, and negating v inverts it", () => {
  fc.assert(
    fc.property(vectors, ([v1, v2]) => {
      const { xx, xy, yy } = diffusionMatrix([v1, v2]);
      expectClose(xx * yy - xy * xy, 1, 1e-11);
      expectClose(entries(diffusionMatrix([-v1, -v2])), [yy, -xy, xx], 1e-14, 1);
    }),
  );
});

test("the short axis keeps its digits at a ratio of e⁴⁰", () => {
  expectClose(entries(diffusionMatrix([40, 0])), [Math.exp(40), 0, Math.exp(-40)], 1e-14);
});

test("vectorFromMatrix inverts diffusionMatrix, whatever the matrix's scale", () => {
  fc.assert(
    fc.property(vectors, fc.constantFrom(1, 1e-9, 3, 1e9), (v, scale) => {
      const [xx, xy, yy] = entries(diffusionMatrix(v)).map((value) => scale * value);
      expectClose(vectorFromMatrix({ xx, xy, yy }), v, 1e-11, 1);
    }),
  );
  expectClose(vectorFromMatrix(diffusionMatrix([20, -15])), [20, -15], 1e-14);
});

test("the derivatives equal central differences, at isotropy and where the series ends too", () => {
  const examples: [[number, number]][] = [[[0, 0]], [[0.06, 0.0799]], [[0.06, 0.0801]]];
  fc.assert(
    fc.property(vectors, (v) => {
      diffusionDerivatives(v).forEach((derivative, axis) => {
        const at = (h: number): number[] => entries(diffusionMatrix(axis === 0 ? [v[0] + h, v[1]] : [v[0], v[1] + h]));
        expectClose(
          entries(derivative),
          at(1e-5).map((value, i) => (value - at(-1e-5)[i]) / 2e-5),
          1e-8,
          1,
        );
      });
    }),
    { examples },
  );
});

test.each<[Vector2, number]>([
  [[1, 0], 90],
  [[0, 1], 45],
  [[-1, 0], 0],
  [[-1, -0], 0],
  [[-1, -1e-300], 0],
  [[0, -1], 135],
  [[-0, 0], 90],
])("v = %j has the azimuth %d", (v, degrees) => {
  expectClose(azimuth(v), degrees, 1e-14, 1);
});

test("the half angle is an eigenvector of H whose eigenvalue is the ratio", () => {
  fc.assert(
    fc.property(vectors, (v) => {
      const { xx, xy, yy } = diffusionMatrix(v);
      const [x, y] = [Math.cos(halfAngle(v)), Math.sin(halfAngle(v))];
      expectClose([xx * x + xy * y, xy * x + yy * y], [ratio(v) * x, ratio(v) * y], 1e-13, ratio(v));
    }),
  );
});

test("ratio and azimuth give v back, after any number of half turns", () => {
  fc.assert(
    fc.property(vectors, fc.integer({ min: -3, max: 3 }), (v, turns) => {
      expect(azimuth(v) >= 0 && azimuth(v) < 180).toBe(true);
      expectClose(vectorFromAxes({ ratio: ratio(v), azimuth: azimuth(v) + 180 * turns }), v, 1e-13, 1);
    }),
  );
});

test("the ellipse's points are one range away in the metric of H⁻¹, and reach both axes", () => {
  fc.assert(
    fc.property(vectors, (v) => {
      const { xx, xy, yy } = diffusionMatrix(v);
      const points = ellipsePoints({ range: 7, v }, 12);
      expectClose(
        points.map(([x, y]) => yy * x * x - 2 * xy * x * y + xx * y * y),
        new Array(12).fill(49),
        1e-11,
      );
      const { major, minor } = ellipse({ range: 7, v });
      expectClose([Math.hypot(...points[0]), Math.hypot(...points[3]), major / minor], [major, minor, ratio(v)], 1e-13);
    }),
  );
});

test("the range is √8/κ", () => {
  expectClose([rangeFromKappa(2), kappaFromRange(Math.SQRT2)], [Math.SQRT2, 2], 1e-15);
});

test("an indefinite matrix and a ratio below one are refused", () => {
  for (const [xx, xy, yy] of [
    [1, 2, 1],
    [-1, 0, -1],
    [1, 1, 1],
    [NaN, 0, 1],
    [Infinity, 0, 1],
  ]) {
    expect(() => vectorFromMatrix({ xx, xy, yy })).toThrow(InputError);
  }
  expect(() => vectorFromAxes({ ratio: 0.5, azimuth: 0 })).toThrow(/at least 1/);
});

test("whitening turns the correlation ellipse into a circle whose radius is the range", () => {
  const part = fc.double({ min: -3, max: 3, noNaN: true });
  fc.assert(
    fc.property(part, part, (v1, v2) => {
      const circle = whiten(Float64Array.from(ellipsePoints({ range: 7, v: [v1, v2] }, 12).flat()), [v1, v2]);
      for (let k = 0; k < 24; k += 2) expectClose(Math.hypot(circle[k], circle[k + 1]), 7, 1e-12);
    }),
  );
});
