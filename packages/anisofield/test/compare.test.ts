import { createRandom } from "@anisofield/core";
import { toObservations } from "@anisofield/io";
import * as pipeline from "@anisofield/pipeline";
import { expect, test } from "vitest";
import { describeWith, expectClose } from "#testing";
import { compare, defaultPlugins, fit } from "../src";
import { NORWAY, PARAMETERS, sharedTable, simulated, unconstrained, warnings } from "./data";

describeWith("shared", "the Swiss rainfall", () => {
  test("compare favours anisotropy, on a mesh that is fair to both kinds of model", async () => {
    const table = await sharedTable("swiss/train.csv");
    const options = { value: "rainfall", engine: "laplace" };
    const { summary, fits } = await compare(table, options);
    expect(summary.models.map(({ name }) => name)).toEqual(["pc", "eg", "isotropic"]);
    expect(summary.favours).toBe("anisotropy");
    expect(fits[2].model.meshes).toEqual(fits[0].model.meshes);
    expect(fits.flatMap(warnings)).toEqual([]);

    const exact = await compare(table, { ...options, field: "exact", models: ["pc", "isotropic"] });
    expectClose(summary.logBayesFactor! - exact.summary.logBayesFactor!, 0, 0.5, 1);
  });

  test("mcmc agrees with the default engine on its wide, skewed posterior", async () => {
    const table = await sharedTable("swiss/train.csv");
    const options = { value: "rainfall", field: "exact", loo: false as const };
    const { parameters, theta, logEvidence } = (await fit(table, options)).summary;
    const chains = (await fit(table, { ...options, engine: "mcmc" })).summary;
    PARAMETERS.forEach((name, k) => {
      const gaps = ["lower", "median", "upper"].map(
        (part) => unconstrained(name, chains.parameters[name][part]) - unconstrained(name, parameters[name][part]),
      );
      // Either engine's 2.5% point is worth about 25 draws, and the noise's has an exponential tail.
      expectClose(gaps, [0, 0, 0], name === "noise" ? 1 : 0.5, Math.sqrt(theta.covariance[k][k]));
    });
    expectClose(chains.logEvidence! - logEvidence!, 0, 0.15, 1);
  });
});

describeWith("shared", "25 Norwegian stations", () => {
  test("corrected leave-one-out agrees with 25 refits, and the paper's form is optimistic", async () => {
    const all = await toObservations(await sharedTable("norway/stations.csv"), NORWAY);
    const random = createRandom(1);
    const chosen = [...all.values.keys()]
      .map((i) => [random.uniform(), i])
      .sort((a, b) => a[0] - b[0])
      .slice(0, 25);
    const pick = (rows) => ({
      points: Float64Array.from(rows.flatMap(([, i]) => [all.points[2 * i], all.points[2 * i + 1]])),
      values: Float64Array.from(rows, ([, i]) => all.values[i]),
      covariates: [
        {
          kind: "number" as const,
          name: "altitude",
          values: Float64Array.from(rows, ([, i]) => all.covariates![0].values[i]),
        },
      ],
    });
    const options = { ...NORWAY, field: "exact", plugins: defaultPlugins };
    const { loo, summary } = await pipeline.fit(pick(chosen), options);

    const errors: number[] = [];
    for (const [i, row] of chosen.entries()) {
      const without = await pipeline.fit(pick(chosen.toSpliced(i, 1)), { ...options, loo: false });
      const { mean, obsSd } = await pipeline.predict(without, pick([row]), { plugins: defaultPlugins, draws: 1000 });
      errors.push(mean[0] - all.values[row[1]]);
      if (loo!.paretoK![i] > 0.7) continue;
      expectClose([loo!.mean[i] - mean[0], loo!.sd[i] - obsSd[0]], [0, 0], 0.15, obsSd[0]);
    }
    const rmse = Math.hypot(...errors) / 5;
    expectClose(summary.loo!.rmse, rmse, 0.03);
    expect((await pipeline.fit(pick(chosen), { ...options, loo: "paper" })).summary.loo!.rmse).toBeLessThan(
      0.97 * rmse,
    );
  });
});

test("compare does not favour anisotropy on isotropic data", async () => {
  for (const seed of [1, 2, 3]) {
    const { summary } = await compare(simulated({ count: 80, seed }), {
      value: "z",
      covariates: ["w"],
      field: "exact",
    });
    expect(summary.favours).not.toBe("anisotropy");
  }
});

test("with a fold for each point and fixed parameters, cross-validation is leave-one-out", async () => {
  const rows = simulated({ count: 12 });
  const fixed = { range: 0.4, sigma: 1, noise: 0.2, v1: 0, v2: 0 };
  const options = { value: "z", coefficientPrecision: 0.01, fixed, maxEdge: 0.2, models: ["pc", "isotropic"] };
  const [folded, closed] = [await compare(rows, { ...options, folds: 12 }), await compare(rows, options)];
  expect(folded.summary.validation).toBe("k-fold");
  expectClose(folded.pointwise[0].mean, closed.pointwise[0].mean, 1e-7);
  expectClose(folded.summary.models[1].scores.crps, closed.summary.models[1].scores.crps, 1e-7);
});

test("spatial blocks are harder to predict than scattered folds, and differences are paired", async () => {
  const rows = simulated({ count: 100, v: [1, 0], noise: 0.1 });
  const options = {
    value: "z",
    covariates: ["w"],
    field: "exact",
    engine: "laplace",
    models: ["pc", "isotropic"],
    folds: 4,
  };
  const [scattered, blocks] = [await compare(rows, options), await compare(rows, { ...options, blockSize: 0.4 })];
  const [first, second] = blocks.summary.models;
  expect(first.scores.rmse).toBeGreaterThan(1.2 * scattered.summary.models[0].scores.rmse);
  expectClose(second.differences.crps.mean, second.scores.crps - first.scores.crps, 1e-9);
  expect(first.differences.crps).toEqual({ mean: 0, se: 0 });
});
