import { describe, expect, test } from "vitest";
import { type ExecutorPlugin, inlineExecutor, type JobSession } from "../src";
import { checkEngine, checkExecutor, checkPrior, checkSolver, conformanceJobs } from "../src/testing";
import { denseSolver, gaussianPrior, newtonEngine } from "./plugins";

const naming = (fact: string): RegExp => new RegExp(`plugin "toy" fails .*${fact}`);

describe("checkPrior", () => {
  test("passes a sound prior, with or without a sampler", () => {
    expect(() => checkPrior(gaussianPrior(() => ({})))).not.toThrow();
    expect(() => checkPrior(gaussianPrior(() => ({ sample: undefined })))).not.toThrow();
  });

  test.each<[string, string, Parameters<typeof gaussianPrior>[0]]>([
    ["1% too much mass", "integrates to one", (p) => ({ logDensity: (x) => p.logDensity(x) + 0.01 })],
    ["an undeclared improper density", "integrates to one", () => ({ logDensity: () => 0, sample: undefined })],
    ["a shifted sampler", "sampler matches", (p) => ({ sample: (r) => p.sample(r).map((x) => x + 0.05) })],
    [
      "right marginals that are wrongly coupled",
      "sampler matches",
      (p) => ({ sample: (r) => p.sample(r).map((x, i, all) => (i === 2 ? all[1] + 1 : x)) }),
    ],
    ["draws past its support", "lies in its support", () => ({ support: { lower: [-9, -9, -9], upper: [9, 9, 9] } })],
    ["density past its support", "zero outside", () => ({ support: { lower: [-30, -9, -9], upper: [9, 9, 9] } })],
    ["NaN far out", "never NaN", (p) => ({ logDensity: (x) => p.logDensity(x) + 0 * Math.exp(x[0]) })],
    [
      "a fault in the isotropic form alone",
      "\\(isotropic\\)",
      (p, length) => (length === 1 ? { logDensity: (x) => p.logDensity(x) - 1 } : {}),
    ],
  ])("catches %s", (_, fact, change) => {
    expect(() => checkPrior(gaussianPrior(change))).toThrow(naming(fact));
  });
});

describe("checkSolver", () => {
  test("passes a dense solver", () => expect(() => checkSolver(denseSolver(() => ({})))).not.toThrow());

  test.each<[string, string, Parameters<typeof denseSolver>[0]]>([
    ["half a log-determinant", "log-determinant", (f) => ({ logDeterminant: () => f.logDeterminant() / 2 })],
    [
      "a solve of the first side alone",
      "2 right-hand sides",
      (f, size) => ({ solve: (b) => f.solve(b.subarray(0, size)) }),
    ],
    ["a full solve in place of a half", "covariance", (f) => ({ solveTransposedFactor: f.solve })],
    [
      "an inverse in single precision",
      "selected inverse",
      (f) => ({ selectedInverse: () => f.selectedInverse().map(Math.fround) }),
    ],
    ["an ignored output array", "array that it is given", (f) => ({ selectedInverse: () => f.selectedInverse() })],
    [
      "an unreported failure",
      "not-positive-definite",
      (f) => ({ factorize: (values) => (f.factorize(values), { ok: true }) }),
    ],
    [
      "a thrown failure",
      "It threw",
      (f) => ({ factorize: (values) => (f.factorize(values).ok ? { ok: true } : expect.fail("no")) }),
    ],
    ["an answer without a factor", "logDeterminant throws", () => ({ logDeterminant: () => 0 })],
    [
      "no recovery",
      "recovers",
      (f) => {
        let ok = true;
        return {
          factorize(values) {
            ok &&= f.factorize(values).ok;
            return ok ? { ok } : { ok, reason: "not-positive-definite" };
          },
        };
      },
    ],
  ])("catches %s", (_, fact, change) => {
    expect(() => checkSolver(denseSolver(change))).toThrow(naming(fact));
  });
});

describe("checkEngine", () => {
  test("passes an exact engine", () => expect(checkEngine(newtonEngine(() => ({})))).resolves.toBeUndefined());

  let calls = 0;
  test.each<[string, string, Parameters<typeof newtonEngine>[0]]>([
    ["a cap of five parameters", "length 7.*mode", ({ mode }) => ({ mode: mode.slice(0, 5) })],
    ["unnormalized weights", "sum to one", ({ weights }) => ({ weights: weights.map(() => 1) })],
    [
      "draws without spread",
      "draws have the target's covariance",
      ({ draws, mode }) => ({ draws: draws.map(() => mode) }),
    ],
    ["shifted draws", "mean", ({ draws }) => ({ draws: draws.map((draw) => draw.map((x) => x + 0.2)) })],
    ["a wrong evidence", "evidence", () => ({ logEvidence: 0 })],
    ["hidden state", "one seed", () => ({ diagnostics: { converged: true, flat: [], ess: ++calls } })],
    ["a crash", "runs without an error", () => expect.fail("no")],
  ])("catches %s", (_, fact, change) => expect(checkEngine(newtonEngine(change))).rejects.toThrow(naming(fact)));
});

describe("checkExecutor", () => {
  const wrapped = (change: (run: JobSession["run"]) => JobSession["run"]): ExecutorPlugin => ({
    ...inlineExecutor,
    name: "toy",
    async open(job) {
      const session = await inlineExecutor.open({ ...job, local: await conformanceJobs(job.name, job.context) });
      return { ...session, run: change(session.run) };
    },
  });

  test("passes the inline executor, and one that serves the conformance jobs by name", async () => {
    await expect(checkExecutor(inlineExecutor)).resolves.toBeUndefined();
    await expect(checkExecutor(wrapped((run) => run))).resolves.toBeUndefined();
  });

  test.each<[string, string, Parameters<typeof wrapped>[0]]>([
    [
      "reordered outputs",
      "order of the inputs",
      (run) => async (inputs, options) => (await run(inputs, options)).reverse(),
    ],
    ["silent results", "reports each result", (run) => (inputs) => run(inputs)],
    [
      "a lost error type",
      "InputError",
      (run) => (inputs, options) => run(inputs, options).catch((error) => Promise.reject(new Error(error.message))),
    ],
    ["an ignored signal", "aborted signal", (run) => (inputs, options) => run(inputs, { onResult: options?.onResult })],
  ])("catches %s", (_, fact, change) => expect(checkExecutor(wrapped(change))).rejects.toThrow(naming(fact)));
});
