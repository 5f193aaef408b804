import { expect, test } from "vitest";
import { expectClose } from "#testing";
import { formatSimulation, simulate, type SimulateOptions } from "../src";

const SMALL = { cell: 5, sigma: 0.5, points: 4000 };
const logistic = (eta: number) => 1 / (1 + Math.exp(-eta));

test.each<[SimulateOptions, (eta: number) => number, (mean: number) => number]>([
  [{ likelihood: "binomial", trials: 20 }, (eta) => 20 * logistic(eta), (mean) => mean * (1 - mean / 20)],
  [{ likelihood: "poisson", exposure: 3 }, (eta) => 3 * Math.exp(eta), (mean) => mean],
  [{ likelihood: "negative-binomial", fixed: { size: 2 } }, Math.exp, (mean) => mean + mean ** 2 / 2],
  [{ likelihood: "gamma" }, Math.exp, (mean) => mean ** 2 / 4],
  [{ likelihood: "tweedie", fixed: { dispersion: 2, power: 1.3 } }, Math.exp, (mean) => 2 * mean ** 1.3],
  [{ noise: 2 }, (eta) => eta, () => 4],
])("%j has its mean and variance, given the field", async (options, meanAt, varianceAt) => {
  const { values, fields } = (await simulate({ ...SMALL, ...options, intercept: 1 })).observations!;
  const residuals = values[0].map(
    (value, i) => (value - meanAt(1 + fields[0][i])) / Math.sqrt(varianceAt(meanAt(1 + fields[0][i]))),
  );
  const moment = (power: number) => residuals.reduce((sum, each) => sum + each ** power, 0) / residuals.length;
  // Four standard errors each.
  expectClose(moment(1), 0, 4 / Math.sqrt(4000), 1);
  expectClose(moment(2), 1, 4 * Math.sqrt((moment(4) - 1) / 4000));
});

test("the summary and the table say how the values were drawn", async () => {
  const simulation = await simulate({ ...SMALL, points: 3, likelihood: "tweedie", exposure: 2 });
  expect(simulation.summary).toMatchObject({
    parameters: { noise: 0 },
    likelihood: { name: "tweedie", parameters: { dispersion: 1, power: 1.5 } },
  });
  const [{ content }] = await formatSimulation(simulation, { format: "csv", grid: false });
  expect(Buffer.from(content).toString()).toMatch(/^x,y,value,exposure,field\r?\n([^,]+,){3}2,/);
});

test.each<[SimulateOptions, RegExp]>([
  [{ likelihood: "poisson", points: undefined }, /--likelihood is for observations/],
  [{ likelihood: "poisson", trials: 4 }, /--trials does not go/],
  [{ exposure: 2 }, /--exposure does not go with the likelihood "gaussian"/],
  [{ likelihood: "gamma", fixed: { size: 2 } }, /no parameter "size"[^]*shape/],
  [{ likelihood: "tweedie", fixed: { power: 2 } }, /power cannot be 2[^]*above 1 and below 2/],
  [{ likelihood: "poisson", intercept: 1000 }, /too large/],
])("%j is refused", (options, message) => expect(simulate({ ...SMALL, ...options })).rejects.toThrow(message));
