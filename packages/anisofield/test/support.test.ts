import { createRandom } from "@anisofield/core";
import { expect, test } from "vitest";
import { fit, type FitOptions } from "../src";

const random = createRandom(1);
const places = Array.from({ length: 20 }, () => ({ x: random.uniform(), y: random.uniform() }));
const QUICK = {
  value: "v",
  engine: "laplace",
  draws: 50,
  loo: false,
  meshCheck: false,
  isotropic: true,
  maxEdge: 0.4,
} as const;
const rowsOf = (usual: unknown[], third = {}) =>
  places.map((place, i) => ({ ...place, v: usual[i % usual.length], n: 5, ...(i === 2 && third) }));
const [POISSON, BINOMIAL] = [{ likelihood: "poisson" }, { likelihood: "binomial" }];
const TRIALS = { ...BINOMIAL, trials: "n" };

test.each<[string, FitOptions, object, RegExp]>([
  [
    "a negative count",
    POISSON,
    { v: -2 },
    /-2 in column "v" is negative, so the likelihood "poisson" cannot[^]*--likelihood gaussian/,
  ],
  [
    "a fractional count",
    POISSON,
    { v: 2.5 },
    /2.5 in column "v" is not a whole number[^]*--exposure.*--likelihood gamma or tweedie/,
  ],
  [
    "more positives than trials",
    TRIALS,
    { v: 6 },
    /6 in column "v" is more than the row's 5 trials[^]*--likelihood poisson or negative-binomial/,
  ],
  ["a share of the trials", TRIALS, { v: 0.4 }, /is not a whole number[^]*give their count/],
  [
    "a count with no trials",
    BINOMIAL,
    { v: 3 },
    /3 in column "v" is neither 0 nor 1[^]*--trials.*--likelihood poisson/,
  ],
  ["a zero under gamma", { likelihood: "gamma" }, { v: 0 }, /0 in column "v" is zero[^]*tweedie/],
  ["a negative amount", { likelihood: "tweedie" }, { v: -0.1 }, /is negative[^]*--likelihood gaussian/],
  ["an exposure of 0", { ...POISSON, exposure: "n" }, { n: 0 }, /the exposure cannot be 0/],
  ["no trials", TRIALS, { n: 0 }, /the number of trials cannot be 0/],
  ["half a trial", TRIALS, { n: 2.5 }, /the number of trials cannot be 2.5/],
  ["a negative error", { error: "n" }, { n: -1 }, /the error cannot be -1/],
])("%s is refused by row", async (_, options, third, message) => {
  const work = fit(rowsOf([1], third), { ...QUICK, ...options });
  await expect(work).rejects.toThrow(message);
  await expect(work).rejects.toMatchObject({ code: "likelihood-domain", problem: expect.stringContaining("row 3: ") });
});

test.each<[string, FitOptions, unknown[], RegExp]>([
  ...["binomial", "poisson", "negative-binomial", "tweedie"].map(
    (likelihood): [string, FitOptions, unknown[], RegExp] => [
      `all zeros under ${likelihood}`,
      { likelihood },
      [0],
      /every row .* has 0/,
    ],
  ),
  ["all ones", BINOMIAL, ["yes"], /every row .* has 1/],
  ["all trials positive", { ...BINOMIAL, trials: "n" }, [5], /every row .* has 5/],
  ["nothing but upper limits", { censored: true }, ["<1", "<2"], /Every cell of "v" is an upper limit/],
  ["trials of counts", { ...POISSON, trials: "n" }, [1, 2], /--trials does not go[^]*--likelihood binomial/],
  [
    "an exposure of presences",
    { ...BINOMIAL, exposure: "n" },
    [0, 1],
    /--exposure does not go[^]*--likelihood poisson/,
  ],
  ["limits of counts", { ...POISSON, censored: true }, ["<1", 2], /--censored does not go[^]*--likelihood gaussian/],
])("a fit to %s is refused", async (_, options, values, message) => {
  await expect(fit(rowsOf(values), { ...QUICK, ...options })).rejects.toThrow(message);
});

test.each([
  [[0, 1, 1], "Use --likelihood binomial,"],
  [[0, 1, 4, 2], "Use --likelihood poisson or negative-binomial,"],
  [[0, 0, 0, 1.5, 70.2], "Use --likelihood tweedie,"],
  [[0, 0, 0, -1.5, 2], undefined],
  [[0, 40, 55, 71], undefined],
  [[1, 2, 3, 4, 5], undefined],
])("a Gaussian fit to %j has the advice %s", async (values, advice) => {
  const { checks } = (await fit(rowsOf(values), { ...QUICK, fixed: { range: 0.5 } })).summary;
  expect(checks.find(({ code }) => code === "likelihood")?.remedy).toEqual(advice && expect.stringContaining(advice));
});
