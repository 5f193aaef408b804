import { createRandom, InputError, type EnginePlugin, type Progress, type Random, type Target } from "@anisofield/core";
import { checkEngine } from "@anisofield/core/testing";
import jStat from "jstat";
import { describe, expect, test } from "vitest";
import { expectClose } from "#testing";
import { adaptiveEngine, engines, importanceEngine, laplaceEngine, mcmcEngine, psisEngine } from "../src";
import { mixing } from "../src/chains";
import { logGammas, logNormal, probability, targetOf, type Point } from "./targets";

const run = (engine: EnginePlugin, target: Target, draws?: number) =>
  engine.run(target, { random: createRandom(1), draws });

/** Four standard errors at an effective sample size of 1,000. */
const expectProbability = (actual: number, expected: number) =>
  expect(Math.abs(actual - expected)).toBeLessThan(4 * Math.sqrt((expected * (1 - expected)) / 1000));

const MILD = [5, 8, 20, 40, 20_000];
const MILD_EVIDENCE = MILD.reduce((sum, a) => sum + jStat.gammaln(a) + a - a * Math.log(a), 0);
const mild = () => targetOf([1, -1, 1, 0.5, -1], logGammas(MILD));

const widePrior = (size: number, sd: number) => ({
  logDensity: (point: Point) => point.reduce((sum, x) => sum + logNormal(x, 0, sd), 0),
  sample: (random: Random) => Array.from({ length: size }, () => sd * random.normal()),
});

describe.each(engines)("$name", (engine) => {
  test("it conforms to the contract", () => checkEngine(engine));

  test("a Gaussian cut at its mode has half the evidence, and draws on one side", async () => {
    const support = { lower: [0, -Infinity], upper: [Infinity, Infinity] };
    const posterior = await run(
      engine,
      targetOf([1, 1], ([x, y]) => logNormal(x) + logNormal(y), { support }),
    );
    expectClose(posterior.logEvidence ?? NaN, Math.log(0.5), 0.08, 1);
    expect(probability(posterior, ([x]) => x < 0)).toBe(0);
    expectProbability(
      probability(posterior, ([x]) => x < 1),
      0.6827,
    );
  });

  test("shifting the target shifts the draws and nothing else", async () => {
    const shift = [12, -7];
    const back = (point: Point) => point.map((x, i) => x - shift[i]);
    const plain = await run(engine, targetOf([1, 1], logGammas([2, 9])), 1500);
    const moved = await run(
      engine,
      targetOf([13, -6], (point) => logGammas([2, 9])(back(point))),
      1500,
    );
    expectClose(moved.draws.flatMap(back), plain.draws.flat(), 1e-6, 1);
    expectClose(moved.weights, plain.weights, 1e-6, 1e-3);
  });

  test.each([1, 2, 7, 300])("%i draws of a flat density with holes give only finite numbers", async (draws) => {
    const support = { lower: [-1, -1], upper: [1, 1] };
    const target = targetOf([0, 0], ([x, y]) => (x > 0.2 ? NaN : y > 0.2 ? -Infinity : 0), { support });
    const posterior = await run(engine, target, draws);
    JSON.stringify(posterior, (_, value: unknown) => {
      if (typeof value === "number") expect(Number.isFinite(value)).toBe(true);
      return value;
    });
    expect(posterior.diagnostics.flat).toEqual(["x0", "x1"]);
    expectClose(
      probability(posterior, () => true),
      1,
      1e-12,
    );
  });

  test("it reports progress within a total, and stops when aborted", async () => {
    const reports: Progress[] = [];
    await engine.run(mild(), { random: createRandom(1), budget: 600, onProgress: (report) => reports.push(report) });
    expect(reports.length).toBeGreaterThan(3);
    expect(reports.every(({ done, total = -1 }) => done <= total)).toBe(true);

    const controller = new AbortController();
    let left = reports.length >> 1;
    const onProgress = () => --left === 0 && controller.abort(new Error("Enough."));
    const settings = { random: createRandom(1), budget: 600, onProgress, signal: controller.signal };
    await expect(engine.run(mild(), settings)).rejects.toThrow("Enough.");
    expect(left).toBe(0);
  });

  test("it refuses a number of draws that is not a count", async () => {
    await expect(run(engine, mild(), 0.5)).rejects.toThrow(/--draws/);
  });
});

test.each([laplaceEngine, importanceEngine, psisEngine])(
  "$name gives no evidence under an improper prior",
  async (engine) => {
    expect((await run(engine, { ...mild(), improper: true }, 100)).logEvidence).toBeNull();
  },
);

test("laplace's evidence is Stirling's formula for a gamma integral", async () => {
  const { logEvidence, gaussian } = await run(laplaceEngine, targetOf([1], logGammas([7])));
  expectClose(logEvidence ?? NaN, Math.log((2 * Math.PI) / 7) / 2, 1e-3, 1);
  expect(gaussian).toBe(true);
});

test("psis finds no divergence from a Gaussian, and flags tails that a Gaussian cannot cover", async () => {
  const { diagnostics } = await run(
    psisEngine,
    targetOf([1], ([x]) => logNormal(x)),
  );
  expectClose([diagnostics.divergence ?? NaN, diagnostics.ess ?? NaN], [0, 4000], 1e-6, 1);
  // One k-hat has a standard error of about 0.13.
  const heavy = targetOf([1, 1, 1], (point) => -2 * Math.log1p(Math.hypot(...point) ** 2));
  let sum = 0;
  for (let seed = 0; seed < 9; seed++)
    sum += (await psisEngine.run(heavy, { random: createRandom(seed) })).diagnostics.paretoK ?? NaN;
  expect(sum / 9).toBeGreaterThan(0.7);
});

describe.each([adaptiveEngine, mcmcEngine])("$name on hard targets", (engine) => {
  async function expectRecovered(target: Target, logEvidence: number, events: [(point: Point) => boolean, number][]) {
    const posterior = await run(engine, target);
    expect(posterior.diagnostics.stopped).toBe("target");
    expect(posterior.diagnostics.ess).toBeGreaterThanOrEqual(1000);
    expectClose(posterior.logEvidence ?? NaN, logEvidence, 0.1, Math.max(1, Math.abs(logEvidence)));
    for (const [event, expected] of events) expectProbability(probability(posterior, event), expected);
    return posterior;
  }

  test("exponential left tails", async () => {
    const below = (x: number) => 1 - Math.exp(-Math.exp(x));
    await expectRecovered(
      targetOf([1, 1, 1], (point) => logGammas([1, 1, 1])(point) - 3),
      0,
      [
        [([x]) => x < -3.5, below(-3.5)],
        [([, y]) => y < 0, below(0)],
      ],
    );
  });

  test("a banana", async () => {
    await expectRecovered(
      targetOf([1, 0], ([x, y]) => logNormal(x) + logNormal(y, x * x, 0.4)),
      0,
      [
        [([x]) => x < -1.96, 0.025],
        [([x]) => x > 1.96, 0.025],
        [([x, y]) => y > x * x, 0.5],
      ],
    );
  });

  test("two regimes, from a start in the lower one", async () => {
    const regime = ([x, y]: Point, at: number) => Math.exp(logNormal(x, at, 0.5) + logNormal(y, at, 0.5));
    const logDensity = (point: Point) => Math.log(0.3 * regime(point, -2) + 0.7 * regime(point, 2));
    const target = targetOf([-2, -2], logDensity, { prior: widePrior(2, 3) });
    const { mode } = await expectRecovered(target, 0, [[([x]) => x > 0, 0.7]]);
    expectClose(mode, [2, 2], 1e-3);
  });

  test("a low, curved ridge that holds 8% of the mass, far beyond the mode's SD", async () => {
    const tail = (x: number) => 1 - Math.exp(-Math.exp(x + 1));
    const marginal = (x: number) => 0.92 * Math.exp(logNormal(x, 0, 0.15)) + 0.08 * Math.exp(x + 1) * (1 - tail(x));
    const logDensity = ([x, ...rest]: Point) =>
      rest.reduce((sum, y) => sum + logNormal(y, Math.tanh(x) ** 2, 0.2), Math.log(marginal(x)));
    await expectRecovered(targetOf([0, 0, 0, 0, 0], logDensity), 0, [
      [([x]) => x < -1, 0.08 * tail(-1)],
      [([x]) => x < -2, 0.08 * tail(-2)],
    ]);
  });

  test("a density pressed into a corner of its box", async () => {
    const support = { lower: [0, 0, 0], upper: [9, 9, 9] };
    const logDensity = (point: Point) => point.reduce((sum, x) => sum + Math.log(40) - 40 * x - (x * x) / 2, 0);
    await expectRecovered(targetOf([1, 1, 1], logDensity, { support }), 0, [[([x]) => x > 1 / 40, Math.exp(-1)]]);
  });

  test("an improper target is refused, with the way out", async () => {
    const refusal = run(engine, { ...mild(), improper: true });
    await expect(refusal).rejects.toThrow(InputError);
    await expect(refusal).rejects.toThrow(/--prior-width/);
  });

  test("it keeps to its cap, and says that it stopped there", async () => {
    const [capped, searched] = [mild(), mild()];
    const { diagnostics, logEvidence } = await run(engine, capped, 300);
    await run(laplaceEngine, searched, 1);
    expect(capped.calls.values - searched.calls.values).toBeLessThanOrEqual(300);
    expect(diagnostics.stopped).toBe("cap");
    expect(Math.abs((logEvidence ?? NaN) - MILD_EVIDENCE)).toBeLessThan(0.3);
  });
});

test("adaptive needs about 2,000 draws for a mildly skewed posterior, and its evidence is unbiased", async () => {
  const runs = 12;
  const target = { ...mild(), prior: widePrior(5, 2) };
  let error = 0;
  for (let seed = 0; seed < runs; seed++)
    error += ((await adaptiveEngine.run(target, { random: createRandom(seed) })).logEvidence ?? NaN) - MILD_EVIDENCE;
  expect(target.calls.values / runs).toBeLessThan(2200);
  // One run's standard error is √(1/ESS − 1/draws), about 0.02.
  expect(Math.abs(error / runs)).toBeLessThan((3 * 0.02) / Math.sqrt(runs));
});

test("the ESS of autoregressive chains is n(1 − ρ)/(1 + ρ), and R-hat sees a chain that stands apart", () => {
  const random = createRandom(1);
  const chains = [0, 1, 2, 3].map(() => {
    let x = random.normal();
    return Array.from({ length: 10_000 }, () => [(x = 0.8 * x + 0.6 * random.normal())]);
  });
  const { ess, rHat } = mixing(chains);
  expectClose(ess, 40_000 / 9, 0.15);
  expect(rHat).toBeLessThan(1.01);
  expectClose(
    mixing(
      chains.with(
        0,
        chains[0].map(([x]) => [x + 1]),
      ),
    ).rHat,
    Math.sqrt(1 + 3 / 14),
    0.03,
  );
});

test.each(engines)("$name refuses a budget of NaN, and a target whose parts do not fit together", async (engine) => {
  await expect(engine.run(mild(), { random: createRandom(1), budget: NaN })).rejects.toThrow("budget");
  await expect(run(engine, { ...mild(), support: { lower: [-9], upper: [9] } })).rejects.toThrow("5, 5, 1, 1");
  await expect(run(engine, { ...mild(), logDensity: async () => [0] })).rejects.toThrow("1 answers for 10");
});
