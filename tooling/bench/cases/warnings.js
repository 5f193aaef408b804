import { vectorFromAxes } from "@anisofield/anisotropy";
import { createRandom } from "@anisofield/core";
import { maternCovariance } from "@anisofield/matern";
import { fit, predict } from "anisofield";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { against, printTable } from "../tools.js";

const SETS = 200;
const CODES =
  "coordinates projection stray-points clusters loo-spread loo-pareto-k extrapolation negative-predictions in-sample".split(
    " ",
  );
const GRIDS = [
  ...[1, 10, 100, 1000].map((side) => ({ side, origin: [0, 0] })),
  { side: 30_000, origin: [500_000, 5_200_000], crs: "EPSG:32632" },
];

/** 30 to 250 rows to fit and 200 to predict, from the model itself, with one covariate. */
function dataSet(index) {
  const random = createRandom(index).fork("warnings");
  const between = (least, most) => least * (most / least) ** random.uniform();
  const { side, origin, crs } = GRIDS[index % GRIDS.length];
  const count = Math.round(between(30, 250));
  const v = vectorFromAxes({ ratio: between(1, 3), azimuth: 180 * random.uniform() });
  const covariance = maternCovariance({ range: between(0.1, 0.6), v, sigma: 1 });
  const noise = between(0.1, 0.7);
  const places = Array.from({ length: count + 200 }, () => [random.uniform(), random.uniform()]);
  const matrix = places.map((a) =>
    places.map((b) => covariance(a[0] - b[0], a[1] - b[1]) + (a === b ? noise ** 2 : 0)),
  );
  const field = new CholeskyDecomposition(matrix).lowerTriangularMatrix.mmul(
    Matrix.columnVector(places.map(() => random.normal())),
  );
  const level = index % 2 === 0 ? 0 : 10;
  const rows = places.map(([x, y], i) => {
    const w = random.normal();
    return { x: origin[0] + side * x, y: origin[1] + side * y, w, z: level + w + field.get(i, 0) };
  });
  return { fitted: rows.slice(0, count), heldOut: rows.slice(count), crs };
}

/** How often the checks on places and on the model's shape speak up, as a note or a warning, where nothing is wrong. */
export default async function warnings() {
  const raised = [];
  for (let index = 0; index < SETS; index++) {
    const { fitted, heldOut, crs } = dataSet(index);
    const result = await fit(fitted, { value: "z", covariates: ["w"], crs, field: "exact" });
    const { summary } = await predict(result, { at: heldOut, draws: 10 });
    const checks = [...result.summary.checks, ...summary.checks].filter(({ severity }) => severity !== "ok");
    raised.push(new Set(checks.map(({ code }) => code)));
  }
  const share = (code) => raised.filter((codes) => codes.has(code)).length / SETS;
  printTable(CODES.map((code) => ({ Check: code, "Share of sets": against(share(code), 0.02) })));
}
