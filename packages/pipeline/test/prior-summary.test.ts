import { createRandom } from "@anisofield/core";
import { pcMarginals, pcRates } from "@anisofield/prior-pc";
import { defaultPlugins as plugins } from "anisofield";
import { expect, test } from "vitest";
import { summarizePrior } from "../src";

const random = createRandom("corners");
const observations = {
  points: Float64Array.of(0, 0, 300, 0, 0, 400, 300, 400, 100, 100),
  values: new Float64Array(5).map(() => random.normal()),
};

test("a prior's summary has the default statements, and the closed form's probabilities", () => {
  const { statements, marginals } = summarizePrior(observations, { plugins, tail: 0.1, noiseAbove: 2 });
  expect(statements.fields[0]).toMatchObject({ prior: "pc", rangeBelow: 500 / 50, ratioAbove: 10 });
  // Four standard errors of a share of 20,000 draws.
  const near = (share: number, wanted: number): void =>
    expect(Math.abs(share - wanted)).toBeLessThan(4 * Math.sqrt((wanted * (1 - wanted)) / 20_000));
  for (const { beyond } of Object.values(marginals)) near(beyond, 0.1);
  near(0.1 ** (marginals.noise!.median / 2), 0.5);
  const statement = { value: 10, probability: 0.1 };
  const exact = pcMarginals(pcRates({ rangeBelow: statement, ratioAbove: statement }));
  for (const name of ["range", "ratio"] as const) {
    const { edges, shares } = marginals[name]!;
    shares.forEach((share, k) => near(share, exact[name].below(edges[k + 1]) - exact[name].below(edges[k])));
  }
});

test("an isotropic prior has no ratio, and an improper one no marginals", () => {
  expect(Object.keys(summarizePrior(observations, { plugins, isotropic: true }).marginals)).toEqual([
    "range",
    "sigma",
    "noise",
  ]);
  expect(summarizePrior(observations, { plugins, prior: "uniform", priorWidth: "inf" }).marginals).toEqual({});
});
