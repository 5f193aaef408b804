import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { expect, it, vi } from "vitest";
import { expectClose, scratchFolder } from "#testing";
import { writeFigures } from "../src/node/simulate";
import { explanatoryFigures } from "../src/simulate";
import { computePosteriors } from "../src/simulate/figures/posteriors";
import { comparedDensities } from "../src/simulate/figures/priors";

// Full-size fields take most of the time, and are tested by themselves.
vi.mock("../src/simulate/simulate", async (original) => {
  const { runSimulation } = await original<typeof import("../src/simulate/simulate")>();
  return {
    runSimulation: (options: Parameters<typeof runSimulation>[0]) =>
      runSimulation({ ...options, cell: 1, ...(options.varying && { maxEdge: 1, extension: 1 }) }),
  };
});

const total = (values: ArrayLike<number>): number => Array.from(values).reduce((a, b) => a + b);

it("every figure has a file of its own and is on the page", async () => {
  const [page, ...files] = await writeFigures(
    scratchFolder(),
    await explanatoryFigures({ lambdaTheta: 2, lambdaV: 3 }),
  );
  const names = new Set(files.map((file) => basename(file, ".svg")));
  expect(names.size).toBe(28);
  for (const name of [
    "half-angle",
    "covariance-north",
    "field-rotational",
    "pc-v",
    "pc-eg-range",
    "posterior-v-beta",
  ]) {
    expect(names).toContain(name);
  }
  const html = await readFile(page, "utf8");
  expect(html).toContain("λθ = 2 and λv = 3");
  expect(html.match(/<svg xmlns/g)?.length).toBe(28);
  expect(html.replace(/base64,[^"]*/g, "")).not.toMatch(/NaN|undefined/);
});

it("the curves of PC and EG meet the same two prior thresholds", () => {
  const integral = (f: (x: number) => number, end: number): number =>
    total(Array.from({ length: 4000 }, (_, i) => (f(((i + 0.5) * end) / 4000) * end) / 4000));
  const { range, logRatio } = comparedDensities();
  for (const name of ["PC", "EG"] as const) {
    expectClose([integral(range[name], 10), integral(logRatio[name], Math.log(10))], [0.05, 0.95], 1e-5);
  }
});

it("the grid of the posteriors holds each prior's whole mass, and PC is nearer to EG than to uniform", async () => {
  const { logKappa, v, models } = await computePosteriors(1, async () => {});
  for (const { prior } of models)
    expectClose([total(prior.logKappa) * logKappa.step, total(prior.v) * v.step ** 2], [1, 1], 0.01);
  const [pc, eg, uniform] = models.map(({ posterior }) => posterior.v);
  const distance = (other: Float64Array): number => total(pc.map((value, k) => Math.abs(value - other[k])));
  expect(distance(eg)).toBeLessThan(distance(uniform) / 3);
});
