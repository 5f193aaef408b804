import { createRandom } from "@anisofield/core";
import { Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { expectClose } from "#testing";
import { assignFolds } from "../src/compare/folds";
import { TRANSFORMS } from "../src/data/transform";
import { chooseMeshes } from "../src/meshing/choose";
import { demandOf } from "../src/meshing/demand";
import { clearance, edgesAround, subdivide } from "../src/meshing/measure";
import { indices, mean, sum } from "../src/numbers";
import { jointPrior } from "../src/posterior/joint-prior";
import { highestMode } from "../src/posterior/mode";
import { withObjective } from "../src/posterior/objective";
import { axialQuantiles } from "../src/posterior/summarize";
import { contextOf, sample } from "./setup";

const THETA = { logKappa: Math.log(Math.sqrt(8) / 40), v1: 0.8, v2: -0.4, logSigma: 0, logNoise: -1.5 };

describe("data", () => {
  test("the residual SD is that of least squares", () => {
    const { points, values } = sample();
    const east = points.filter((_, k) => k % 2 === 0);
    const { problem } = contextOf({}, { points, values, covariates: [{ kind: "number", name: "east", values: east }] });
    const [design, y] = [new Matrix(Array.from(east, (x) => [1, x])), Matrix.columnVector([...values])];
    const residuals = Matrix.sub(y, design.mmul(solve(design, y)));
    expectClose(problem.residualSd, residuals.norm() / Math.sqrt(values.length - 2), 1e-10);
  });

  test.each(["log", "sqrt"] as const)("the moments under %s are those of quadrature", (name) => {
    const { back, moments } = TRANSFORMS[name];
    const nodes = indices(4001).map((k) => (k - 2000) / 200);
    const moment = (power: number) =>
      sum(nodes.map((z) => back(0.4 + 0.7 * z) ** power * Math.exp((-z * z) / 2))) / 200 / Math.sqrt(2 * Math.PI);
    const found = moments({ weights: [1], means: [0.4], sds: [0.7] });
    expectClose([found.mean, found.variance], [moment(1), moment(2) - moment(1) ** 2], 1e-6);
  });
});

describe("meshing", () => {
  test("a mesh is stretched only as far as the pilot is sure of the direction", () => {
    const [{ shape }] = contextOf().fields;
    const stretch = (sd: number) => Math.hypot(...demandOf({ theta: THETA, sd: { v1: sd, v2: sd } }, shape, 140).v);
    expectClose([0, 0.2, 1].map(stretch), [Math.sqrt(0.8), 0.9 * Math.sqrt(0.8), 0], 1e-12, 1);
  });

  test("the automatic mesh resolves the range and reaches past the data, and subdividing halves its edges", () => {
    const context = contextOf({ maxVertices: 20_000 });
    const [{ mesh, limited }] = chooseMeshes(context, [{ theta: THETA, sd: {} }]);
    const { points } = context.problem.data;
    const edges = edgesAround(mesh, points, [0.8, -0.4]);
    expect(limited).toBe(false);
    expect(Math.max(...edges)).toBeLessThan(40 / 10);
    expect(clearance(mesh, points, [0.8, -0.4])).toBeGreaterThan(2 * 40);
    expectClose(
      edgesAround(subdivide(mesh), points, [0.8, -0.4]),
      edges.map((edge) => edge / 2),
      1e-9,
    );
  });
});

describe("the posterior", () => {
  test("the prior of two fields is the product of theirs, restricted to ordered ranges and normalized again", () => {
    const { blocks } = contextOf({ scales: 2 });
    const names = blocks.flatMap((block) => block.names);
    const ordered = jointPrior(blocks, names, {});
    const product = jointPrior(
      blocks.map(({ names, prior }) => ({ names, prior })),
      names,
      {},
    );
    const random = createRandom("ratio");
    const ratios = indices(4000)
      .map(() => product.sample!(random))
      .map((point) => Math.exp(ordered.logDensity(point) - product.logDensity(point)));
    expect(ratios).toContain(0);
    expect(Math.abs(mean(ratios) - 1)).toBeLessThan(0.02);
  });

  test("its gradient is that of its density, with a parameter held", async () => {
    const context = contextOf({ fixed: { sigma: 1 } });
    const meshes = chooseMeshes(context, [{ theta: THETA, sd: {} }], 0.3).map(({ mesh }) => mesh);
    const data = sample(400);
    await withObjective(contextOf({ fixed: { sigma: 1 } }, data), { meshes }, async ({ density, pointOf, free }) => {
      expect(free).toEqual(["logKappa", "v1", "v2", "logNoise"]);
      const point = pointOf(THETA);
      const [{ gradient }] = await density.gradient!([point]);
      const values = await density.logDensity(
        point.flatMap((x, k) => [point.with(k, x + 1e-4), point.with(k, x - 1e-4)]),
      );
      expectClose(
        gradient,
        point.map((_, k) => (values[2 * k] - values[2 * k + 1]) / 2e-4),
        1e-4,
        1,
      );
    });
  });

  test("a second climb finds the higher of two modes", async () => {
    const height = (x: number) => Math.log(Math.exp(-((x + 4) ** 2)) + 3 * Math.exp(-((x - 4) ** 2)));
    const density = {
      names: ["x"],
      support: { lower: [-Infinity], upper: [Infinity] },
      logDensity: async (points) => points.map(([x]) => height(x)),
    };
    const modes = await Promise.all(
      [1, 2].map((climbs) => highestMode(density, [[-4.1], [2.5]], { climbs, margin: 0 })),
    );
    expectClose(
      modes.map((mode) => mode!.point[0]),
      [-4, 4],
      1e-3,
    );
  });

  test("an azimuth's interval passes through north", () => {
    const degrees = indices(201).map((k) => (170 + k / 10) % 180);
    const { median, lower, upper } = axialQuantiles(
      degrees,
      degrees.map(() => 1 / 201),
    );
    expectClose([((median + 90) % 180) - 90, lower - 170.5, upper - 9.5], [0, 0, 0], 0.1, 1);
    expect(lower).toBeGreaterThan(upper);
  });
});

test("folds of single points differ in size by at most one", () => {
  const folds = assignFolds(sample(43).points, 5, undefined, createRandom(1));
  expect(
    indices(5)
      .map((fold) => folds.filter((each) => each === fold).length)
      .sort(),
  ).toEqual([8, 8, 9, 9, 9]);
});
