import { API_VERSION, createRandom, createRegistry, type EnginePlugin, type PriorPlugin } from "@anisofield/core";
import { laplaceEngine } from "@anisofield/inference";
import { describe, expect, it } from "vitest";
import { calibrationStudy, studyReport, studyTables, type CalibrationOptions } from "../src";
import { judge } from "../src/calibration/posterior";
import { calibrationSettings, meshOf } from "../src/calibration/settings";
import { indices } from "../src/numbers";
import { observe } from "../src/observe";
import { plugins } from "./plugins";

const quick = { plugins, field: "exact", truth: ["pc"], priors: ["pc"], engines: ["laplace"], draws: 50, points: 6 };

describe("simulated observations", () => {
  it.each(["exact", "spde"])("have the Matérn covariance along and across the long axis (%s)", (name) => {
    const registry = createRegistry(plugins);
    const mesh = meshOf(calibrationSettings({ plugins, maxEdge: 0.5 }));
    const field = registry.get("field", name).create({ solver: registry.get("solver"), mesh });
    // With v = (log 2, 0) both neighbours are at z = 1, where z K1(z) = 0.6019.
    const kappa = 0.6;
    const points = Float64Array.of(4, 4, 4 + Math.SQRT2 / kappa, 4, 4, 4 + Math.SQRT1_2 / kappa);
    const random = createRandom(name);
    const count = 2000;
    const draws = indices(count).map(() =>
      observe(field, points, [Math.log(kappa), Math.LN2, 0, 0, -Math.LN2], random),
    );
    [1.25, 0.6019, 0.6019].forEach((expected, i) => {
      const measured = draws.reduce((sum, y) => sum + y[0] * y[i], 0) / count;
      expect(Math.abs(measured - expected)).toBeLessThan(4 * Math.sqrt((1.25 ** 2 + expected ** 2) / count));
    });
  });
});

describe("a calibration study", () => {
  it("finds the ranks uniform when the prior is the truth's", async () => {
    const { summary } = await calibrationStudy({ ...quick, engines: ["adaptive"], draws: 600, replicates: 40 });
    for (const p of Object.values(summary.cells[0].ksP)) expect(p).toBeGreaterThan(0.001);
  });

  it("finds no coverage, and no uniform ranks, for a parameter whose prior is sure and wrong", async () => {
    const wrong: PriorPlugin = {
      ...{ kind: "prior", name: "wrong", apiVersion: API_VERSION },
      create: () => ({ logDensity: (point) => -(point[0] ** 2 + (100 * (point[1] - 3)) ** 2 + point[2] ** 2) / 2 }),
    };
    const options = { ...quick, plugins: [...plugins, wrong], priors: ["wrong"], replicates: 6 };
    const [{ coverage, ksP }] = (await calibrationStudy(options)).summary.cells;
    expect(coverage.v1).toBe(0);
    expect(ksP.v1).toBeLessThan(0.001);
  });

  it("reads intervals, ranks and complexity off weighted draws", () => {
    const draws = indices(1000).map((s) => [Math.LN2, 0, 0, (s + 0.5) / 1000, 0]);
    // The density 2x has the distribution function x².
    const weights = draws.map((draw) => draw[3] / 500);
    const diagnostics = { converged: true, flat: [] };
    const posterior = { mode: draws[999], modeCovariance: [], draws, weights, logEvidence: null, diagnostics };
    const { lower, upper, rank, complexity } = judge(posterior, [0, 0, 0, 0.5, 0]);
    [Math.sqrt(0.025), Math.sqrt(0.975), 0.25].forEach((value, i) =>
      expect([lower, upper, rank][i][3]).toBeCloseTo(value, 3),
    );
    expect(complexity).toBeCloseTo(2 * Math.sqrt((4 * Math.PI) / 3), 9);
  });

  it("gives a cell the same fits whatever other cells there are", async () => {
    const alone = await calibrationStudy({ ...quick, replicates: 2 });
    const others = { truth: ["eg", "pc"], priors: ["beta", "pc"], engines: ["psis", "laplace"] };
    const { fits } = await calibrationStudy({ ...quick, ...others, replicates: 2 });
    expect(fits.filter((fit) => [fit.truth, fit.prior, fit.engine].join() === "pc,pc,laplace")).toEqual(alone.fits);
  });

  it("counts and shows failed fits, and keeps a plugin's words as text", async () => {
    const fussy: EnginePlugin = {
      ...laplaceEngine,
      name: "<i>fussy",
      run: async (target, settings) => {
        if (target.start[1] > 0) throw new Error("<script>v1 is positive");
        return laplaceEngine.run(target, settings);
      },
    };
    const options = { ...quick, plugins: [...plugins, fussy], engines: ["laplace", fussy.name], replicates: 8 };
    const study = await calibrationStudy(options);
    const positive = study.fits.filter(({ engine, result }) => engine === "laplace" && Number(result?.map[1]) > 0);
    expect(positive.length).toBeGreaterThan(0);
    expect(study.summary.cells.map(({ fits, failed }) => [fits, failed])).toEqual([
      [8, 0],
      [8, positive.length],
    ]);
    expect(studyTables(study).map(({ columns }) => columns[0].values.length)).toEqual([16, 80, 10]);
    const { html } = await studyReport(study);
    expect(html).toContain("&lt;script&gt;v1 is positive");
    expect(html).not.toMatch(/<script|<i>|NaN/);
  });

  it("has nulls, and still a report, when every fit fails", async () => {
    const broken: EnginePlugin = { ...laplaceEngine, name: "broken", run: () => Promise.reject(new Error("No.")) };
    const study = await calibrationStudy({
      ...quick,
      plugins: [...plugins, broken],
      engines: ["broken"],
      replicates: 2,
    });
    expect(study.summary.cells[0]).toMatchObject({ failed: 2, coverage: { v1: null }, ksP: { v1: null } });
    expect((await studyReport(study)).html).not.toContain("NaN");
  });

  const unsampled: PriorPlugin = {
    ...{ kind: "prior", name: "unsampled", apiVersion: API_VERSION },
    create: () => ({ logDensity: () => 0 }),
  };
  it.each<[Partial<CalibrationOptions>, RegExp]>([
    [{ replicates: 0 }, /--replicates cannot be 0/],
    [{ priors: ["pc", "pc"] }, /--priors has pc twice/],
    [{ priors: [] }, /--priors is empty/],
    [{ engines: ["gibbs"] }, /no engine named "gibbs"/],
    [{ truth: ["unsampled"] }, /cannot be sampled/],
    [{ priors: ["uniform"], priorWidth: "inf", engines: ["adaptive"] }, /improper/],
    [{ direct: true }, /uses no mesh/],
    [{ tail: 1 }, /--tail cannot be 1/],
    [{ replicates: 100_000, priors: ["pc", "eg", "beta"] }, /limit is 200,000/],
  ])("refuses %j", async (options, message) => {
    await expect(calibrationStudy({ ...quick, plugins: [...plugins, unsampled], ...options })).rejects.toThrow(message);
  });
});
