import { readFileSync } from "node:fs";
import { createRandom } from "@anisofield/core";
import { exactField } from "@anisofield/matern";
import { parseMesh } from "@anisofield/mesh";
import { createModel } from "@anisofield/model";
import { wasmSolver } from "@anisofield/solver-wasm";
import { densePattern, multiplySymmetric } from "@anisofield/sparse";
import { spdeField } from "@anisofield/spde";
import { dataPath } from "./tools.js";

export const NORWAY_VERTICES = 1235;

export const NORWAY_FIT = [
  "fit",
  dataPath("norway/stations.csv"),
  "--value",
  "precipitation",
  "--covariates",
  "altitude",
];

export const PAPER_FIT = [
  ...[...NORWAY_FIT, "--mesh", dataPath("norway/mesh.json")],
  ..."--range-below 10 --ratio-above 10 --sigma-above 3 --noise-above 3 --tail 0.05".split(" "),
  ..."--coefficient-precision 1e-4 --engine psis --no-loo --no-report".split(" "),
];

/** A square grid of unit spacing with jittered vertices, each cell cut along its shorter diagonal. */
function jitteredGrid(side, random) {
  const vertices = new Float64Array(2 * side * side).map(
    (_, k) => (k % 2 ? Math.floor(k / 2 / side) : (k / 2) % side) + 0.5 * (random.uniform() - 0.5),
  );
  const length = (a, b) => Math.hypot(vertices[2 * a] - vertices[2 * b], vertices[2 * a + 1] - vertices[2 * b + 1]);
  const triangles = new Int32Array(6 * (side - 1) ** 2);
  for (let cell = 0; cell < (side - 1) ** 2; cell++) {
    const a = cell + Math.floor(cell / (side - 1));
    const [b, c, d] = [a + 1, a + side + 1, a + side];
    triangles.set(length(a, c) < length(b, d) ? [a, b, c, a, c, d] : [a, b, d, b, c, d], 6 * cell);
  }
  return { vertices, triangles };
}

/** A mesh, observations with an intercept and a covariate, and parameters: Norway's own at its size. */
export function problem(vertices, observations = Math.round(vertices / 10)) {
  if (vertices === NORWAY_VERTICES) {
    const lines = readFileSync(dataPath("norway/stations.csv"), "utf8").trim().split("\n").slice(1);
    const rows = lines.map((line) => line.split(",").slice(-4).map(Number));
    return {
      mesh: parseMesh(JSON.parse(readFileSync(dataPath("norway/mesh.json"), "utf8"))),
      points: Float64Array.from(rows.flatMap(([x, y]) => [x, y])),
      design: Float64Array.from(rows.flatMap((row) => [1, row[2]])),
      values: Float64Array.from(rows, (row) => row[3]),
      theta: [Math.log(Math.sqrt(8) / 201), -0.45, 0.04, Math.log(0.63), Math.log(0.14)],
    };
  }
  const random = createRandom(1);
  const side = Math.round(Math.sqrt(vertices));
  return {
    mesh: jitteredGrid(side, random),
    points: new Float64Array(2 * observations).map(() => 1 + (side - 3) * random.uniform()),
    design: new Float64Array(2 * observations).map((_, k) => (k % 2 ? random.normal() : 1)),
    values: new Float64Array(observations).map(() => random.normal()),
    theta: [Math.log(Math.sqrt(8) / 20), -0.45, 0.04, 0, -1],
  };
}

/** A draw of the exact field at the points, by dense algebra. */
export function drawField(points, theta, random) {
  const count = points.length / 2;
  const pattern = densePattern(count);
  const covariance = new Float64Array(pattern.rows.length);
  exactField.create({ solver: wasmSolver }).covariance(points).addTo(covariance, theta);
  for (let i = 0; i < count; i++) covariance[pattern.columnStarts[i]] += 1e-12;
  const factor = wasmSolver.analyze(pattern, { denseColumns: count });
  if (!factor.factorize(covariance).ok) throw new Error("The covariance is singular.");
  const [normals, field] = [new Float64Array(count).map(() => random.normal()), new Float64Array(count)];
  factor.solveTransposedFactor(normals);
  multiplySymmetric(pattern, covariance, normals, field);
  return field;
}

export const modelOf = ({ mesh, ...data }, solver = wasmSolver) =>
  createModel({ ...data, solver, fields: [spdeField.create({ mesh, solver })], coefficientPrecision: 1e-4 });

/** The default solver, which also notes each matrix that it gets and how long each analysis took. */
export function recordingSolver() {
  const records = [];
  const analyze = (pattern, options) => {
    const start = performance.now();
    const factor = wasmSolver.analyze(pattern, options);
    const record = { pattern, factor, seconds: (performance.now() - start) / 1000 };
    records.push(record);
    const factorize = (values) => factor.factorize((record.values = values));
    return Object.create(factor, { factorize: { value: factorize } });
  };
  return { records, solver: { ...wasmSolver, analyze } };
}
