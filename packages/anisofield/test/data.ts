import { createRandom } from "@anisofield/core";
import { readTable } from "@anisofield/io";
import { maternCovariance } from "@anisofield/matern";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { readShared } from "#testing";

export const sharedTable = (path: string) => readTable(readShared(`data/${path}`), { source: path });

export const norwayReference = () => JSON.parse(readShared("reference/norway.json"));

export const norwayMesh = () => JSON.parse(readShared("data/norway/mesh.json"));

/** The paper's model. */
export const NORWAY = {
  value: "precipitation",
  covariates: ["altitude"],
  ...{ rangeBelow: 10, ratioAbove: 10, sigmaAbove: 3, noiseAbove: 3, tail: 0.05, coefficientPrecision: 1e-4 },
};

export const PARAMETERS = ["range", "v1", "v2", "sigma", "noise"];

/** On the scale of inference, up to sign. */
export const unconstrained = (name: string, value: number) => (name.startsWith("v") ? value : Math.log(value));

export const warnings = ({ summary }) => summary.checks.filter((c) => c.severity === "warning").map((c) => c.code);

/** Rows x, y, w, z on the unit square, with z = 5 + 2w + field + noise, by dense algebra. */
export function simulated({
  count = 60,
  range = 0.4,
  v = [0, 0],
  sigma = 1,
  noise = 0.2,
  seed = 1,
  place = undefined,
} = {}) {
  const random = createRandom(seed);
  const points = Array.from({ length: count }, (_, i) => place?.(random, i) ?? [random.uniform(), random.uniform()]);
  const covariance = maternCovariance({ range, v: [v[0], v[1]], sigma: 1 });
  const matrix = new Matrix(
    points.map(([x, y], i) => points.map((b, j) => covariance(x - b[0], y - b[1]) + (i === j ? 1e-11 : 0))),
  );
  const normals = Matrix.columnVector(points.map(() => random.normal()));
  const field = new CholeskyDecomposition(matrix).lowerTriangularMatrix.mmul(normals);
  return points.map(([x, y], i) => {
    const w = random.normal();
    return { x, y, w, z: 5 + 2 * w + sigma * field.get(i, 0) + noise * random.normal() };
  });
}
