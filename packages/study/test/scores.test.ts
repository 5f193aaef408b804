import { createRandom, type Observations } from "@anisofield/core";
import { fit, type Fit } from "@anisofield/pipeline";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { studyReport, studyTables, subsampleStudy, syntheticStudy } from "../src";
import { choose, indices } from "../src/numbers";
import { remesh } from "../src/scores/refit";
import { memoryStorage, plugins } from "./plugins";

const random = createRandom("scores");
const points = Float64Array.from({ length: 60 }, () => 10 * random.uniform());
const heights = Float64Array.from({ length: 30 }, () => 50 + 10 * random.uniform());
const data: Observations = {
  points,
  covariates: [{ kind: "number", name: "height", values: heights }],
  values: heights.map((height, i) => 3 * height + Math.sin(points[2 * i + 1] / 1.5) + 0.2 * random.normal()),
};
const quick = { plugins, field: "exact", engine: "laplace", models: ["pc", "isotropic"], draws: 50 };

it("chooses every index equally often, and none twice", () => {
  const draws = indices(3000).map(() => choose(6, 2, random));
  expect(draws.every(([a, b]) => a < b)).toBe(true);
  for (const i of indices(6)) expect(Math.abs(draws.flat().filter((j) => j === i).length - 1000)).toBeLessThan(4 * 26);
});

describe("a subsample study", () => {
  it("pairs the models on the same subsets, and fits the whole data once", async () => {
    const study = await subsampleStudy(data, { ...quick, sizes: [30, 12], repeats: 2, loo: ["paper"] });
    const { fits, summary } = study;
    expect(summary.cells.map(({ size, fits, failed }) => [size, fits, failed].join())).toEqual([
      "12,2,0",
      "12,2,0",
      "30,1,0",
      "30,1,0",
    ]);
    const [a, b, c, d] = fits.map(({ result }) => Number(result?.crps));
    expect(summary.cells[0].differences.crps?.mean).toBeCloseTo((a - b + c - d) / 2, 12);
    expect(summary.cells[0].differences.crps?.se).toBeCloseTo(Math.abs(a - b - c + d) / 2, 12);
    // Laplace's evidence takes no random draw.
    const whole = await fit(data, { plugins, field: "exact", engine: "laplace", loo: false });
    expect(fits[4].result?.logEvidence).toBeCloseTo(Number(whole.summary.logEvidence), 9);
    expect((await studyReport(study)).figures.length).toBe(6);
  });

  it("gives each form of leave-one-out what a fit of its own would", async () => {
    const options = { ...quick, engine: "psis", models: ["pc"], sizes: [12], repeats: 1 };
    const [corrected, paper] = (await subsampleStudy(data, options)).fits;
    expect((await subsampleStudy(data, { ...options, loo: ["paper"] })).fits).toEqual([paper]);
    expect(paper.result?.rmse).toBeLessThan(Number(corrected.result?.rmse));
  });

  it("counts a subset that cannot be fitted as failed, and refuses to resume with other data", async () => {
    const storage = memoryStorage();
    const options = { ...quick, sizes: [4], repeats: 1, storage };
    const { fits } = await subsampleStudy(data, options);
    expect(fits.map(({ error }) => error)).toEqual(Array(4).fill(expect.stringContaining("too few rows")));
    const other = { ...data, values: data.values.with(0, 0) };
    await expect(subsampleStudy(other, options)).rejects.toThrow("the data is not the same");
  });

  it("draws subsets from more data than the exact field takes, and its report prints nothing", async () => {
    const many = {
      points: new Float64Array(12_000).map(() => random.uniform()),
      values: new Float64Array(6000).map(() => random.normal()),
    };
    const study = await subsampleStudy(many, { ...quick, sizes: [10], repeats: 1, loo: ["paper"] });
    expect(study.fits.map(({ size, error }) => [size, error])).toEqual([
      [10, null],
      [10, null],
    ]);
    const warn = vi.spyOn(console, "warn");
    await studyReport(study);
    expect(warn).not.toHaveBeenCalled();
  });

  it("refuses more observations than there are", async () => {
    await expect(subsampleStudy(data, { ...quick, sizes: [31] })).rejects.toThrow("there are 30 points");
  });
});

describe("a synthetic study", () => {
  let given: Fit;
  const options = { ...quick, sizes: [25], repeats: 1, loo: ["paper" as const] };
  beforeAll(async () => {
    const fixed = { range: 4, v1: 1, v2: -0.5, sigma: 0.02, noise: 0.01 };
    given = await fit(data, { plugins, field: "exact", fixed, sigmaAbove: 0.1, noiseAbove: 0.1, loo: false });
  });

  it("simulates from the fit and from its isotropic twin, and scores the intervals against them", async () => {
    const checks = [{ code: "outliers", severity: "warning", message: "A height is -999.", remedy: "" } as const];
    const study = await syntheticStudy(given, { ...data, checks }, options);
    expect(study.summary.checks).toEqual(checks);
    const theta = [Math.log(Math.sqrt(8) / 4), 1, -0.5, Math.log(0.02), Math.log(0.01)];
    study.summary.truths.forEach((truth, t) => {
      const expected = t === 0 ? theta : theta.with(1, 0).with(2, 0);
      Object.values(truth.theta).forEach((value, k) => expect(value).toBeCloseTo(expected[k], 9));
    });
    // The trend's SD is 9, and the errors are those of the field and the noise.
    for (const { result } of study.fits) expect(Math.abs(Math.log(Number(result?.rmse) / 0.02))).toBeLessThan(Math.LN2);

    const [lower, upper] = [Number(study.fits[0].result?.lower[0]), Number(study.fits[0].result?.upper[0])];
    const miss = Math.max(lower - theta[0], theta[0] - upper, 0);
    const [pc, isotropic] = study.summary.cells;
    expect(lower).toBeLessThan(upper);
    expect(pc.intervalScores?.logKappa?.mean).toBeCloseTo(upper - lower + 40 * miss, 9);
    expect(isotropic.intervalScores?.v1).toBeNull();
    expect(studyTables(study)[1].columns.map(({ name }) => name)).toContain("interval_score");
  });

  it("does not simulate the isotropic truth on an automatic mesh that is stretched for the other", async () => {
    const fixed = { range: 4, v1: 2, v2: 0, sigma: 0.02, noise: 0.01 };
    const meshed = await fit(data, { plugins, fixed, maxVertices: 300, sigmaAbove: 0.1, noiseAbove: 0.1, loo: false });
    const shape = ({ vertices, triangles }) => {
      const central = triangles.filter(([a]) => vertices[a].every((x) => x > 2 && x < 8));
      const [across, along] = [0, 1].map((k) =>
        Math.hypot(...central.map(([a, b]) => vertices[a][k] - vertices[b][k])),
      );
      return across / along;
    };
    expect(shape(meshed.model.meshes[0])).toBeGreaterThan(4);
    expect(shape(await remesh(meshed, data, { plugins }))).toBeLessThan(4);
  });

  it("refuses points without the covariates, or with a gap in them", async () => {
    await expect(syntheticStudy(given, { points }, options)).rejects.toThrow('the covariate "height"');
    await expect(syntheticStudy(given, { ...data, points: points.with(4, NaN) }, options)).rejects.toThrow("row 3");
  });

  it("refuses points that the fit's mesh does not reach", async () => {
    const fixed = { range: 4, v1: 1, v2: 0, sigma: 1, noise: 0.2 };
    const meshed = await fit(data, { plugins, maxEdge: 2, meshCheck: false, fixed, loo: false });
    const far = { ...data, points: points.with(0, 1000) };
    await expect(syntheticStudy(meshed, far, { ...options, field: undefined })).rejects.toThrow("does not reach 1 of");
  });
});
