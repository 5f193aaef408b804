import { expect, test } from "vitest";
import { expectClose } from "#testing";
import { fit, parseFit, predict, report } from "../src";
import { simulated } from "./data";

// Two draws at the same points: a short range stretched east–west, and a long round one.
const short = simulated({ count: 260, range: 0.09, v: [1, 0], noise: 0.05, seed: 1 });
const long = simulated({
  count: 260,
  range: 1,
  sigma: 3,
  noise: 0,
  seed: 2,
  place: (_, i) => [short[i].x, short[i].y],
});
const rows = short.map(({ x, y, z, w }, i) => ({ x, y, z: z - 2 * w + long[i].z - 2 * long[i].w }));
const [train, held] = [rows.slice(0, 220), rows.slice(220)];
const OPTIONS = { value: "z", scales: 2 as const, engine: "laplace" };

test("two fields come out in order, near their truth, and on two meshes as with the exact field", async () => {
  const exact = await fit(train, { ...OPTIONS, field: "exact" });
  const { parameters, theta } = exact.summary;
  expect(theta.names).toEqual([
    "logKappa",
    "v1",
    "v2",
    "logSigma",
    "logKappa_2",
    "v1_2",
    "v2_2",
    "logSigma_2",
    "logNoise",
  ]);
  expect(exact.posterior.draws.every((draw) => draw[0] > draw[4])).toBe(true);
  for (const [name, truth] of Object.entries({ range: 0.09, v1: 1, sigma: 1, range_2: 1, sigma_2: 3 })) {
    expect(parameters[name].lower).toBeLessThan(truth);
    expect(parameters[name].upper).toBeGreaterThan(truth);
  }

  const fixed = Object.fromEntries(
    ["range", "v1", "v2", "sigma"].flatMap((name) => [name, `${name}_2`]).map((name) => [name, parameters[name].map]),
  );
  const meshed = await parseFit(JSON.parse(JSON.stringify(await fit(train, { ...OPTIONS, fixed }))));
  const [fine, coarse] = meshed.model.meshes.map(({ vertices }) => vertices.length);
  expect(fine).toBeGreaterThan(3 * coarse);
  const [expected, actual] = [await predict(exact, { at: held }), await predict(meshed, { at: held, draws: 10 })];
  const gaps = actual.mean.map((mean, i) => (mean - expected.mean[i]) / expected.sd[i]);
  expect(Math.hypot(...gaps) / Math.sqrt(gaps.length)).toBeLessThan(0.2);
  expectClose(actual.summary.scores!.crps, expected.summary.scores!.crps, 0.05);
  expect((await report(exact)).html).toMatch(/At the long scale/);
});

test("the order of the ranges is part of the prior, which still integrates to one", async () => {
  // With the fields' SDs held at nothing, the likelihood is constant and the evidence equals it.
  const fixed = { sigma: 1e-9, sigma_2: 1e-9, noise: 3 };
  const { summary } = await fit(train.slice(0, 10), {
    ...OPTIONS,
    field: "exact",
    engine: "adaptive",
    fixed,
    loo: false,
  });
  expectClose(summary.logEvidence! - summary.logLikelihood, 0, 0.08, 1);
});
