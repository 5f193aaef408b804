import type { Check, Plugin } from "@anisofield/core";
import { gaussianLikelihood } from "@anisofield/model";
import * as portable from "anisofield";
import { describe, expect, test } from "vitest";
import * as node from "anisofield/node";
import { calibrationStudy, subsampleStudy, syntheticStudy } from "anisofield/study";

const rows = portable
  .demoData()
  .rows.slice(0, 12)
  .map((row, i) => ({ ...row, ID: i }));
const quick = { field: "exact", engine: "laplace", draws: 50, threads: 1 };
const model = { ...quick, value: "rainfall" };
const fitted = await portable.fit(rows, model);

type Call = (options: object) => Promise<readonly Check[] | undefined>;

const callsOf = (library: typeof portable | typeof node): Record<string, Call> => ({
  fit: async (more) => (await library.fit(rows, { ...model, ...more })).summary.checks,
  compare: async (more) => (await library.compare(rows, { ...model, ...more })).summary.models[0].fit.checks,
  predict: async (more) => (await library.predict(fitted, { at: rows, draws: 1, ...more })).summary.checks,
  mesh: async (more) => (await library.mesh(rows, { maxEdge: 50, ...more })).checks,
  report: async (more) => (await library.report(fitted, more)).checks,
});

const design = { ...quick, sizes: [8], repeats: 1, models: ["pc"] };
const studies: Record<string, Call> = {
  subsample: async (more) => (await subsampleStudy(rows, { ...design, ...model, ...more })).summary.checks,
  synthetic: async (more) =>
    (await syntheticStudy(fitted, { ...design, at: rows, truth: ["anisotropic"], ...more })).summary.checks,
  async calibration(more) {
    const one = { truth: ["pc"], priors: ["pc"], engines: ["laplace"], replicates: 1, field: "exact", threads: 1 };
    const { summary } = await calibrationStudy({ ...one, ...more });
    return (summary as { checks?: Check[] }).checks;
  },
};

describe.each([
  ["anisofield", callsOf(portable)],
  ["anisofield/node", callsOf(node)],
  ["anisofield/study", studies],
])("%s", (_, calls) => {
  test.each(Object.keys(calls))("%s warns once of an unknown key, and refuses a near miss", async (name) => {
    const unknown = (await calls[name]({ title: "Rain" }))?.filter(({ code }) => code === "unknown-option");
    expect(unknown).toMatchObject([{ severity: "warning", message: expect.stringContaining('"title"') }]);
    await expect(calls[name]({ plugns: [] })).rejects.toMatchObject({ name: "InputError", remedy: "Write plugins." });
  });
});

describe.each([
  ["anisofield", portable],
  ["anisofield/node", node],
])("a fit in %s", (_, library) => {
  const fit = (more: object) => library.fit(rows, { ...model, ...more });

  test.each([
    [{ covariate: ["ID"] }, "Write covariates."],
    [{ noLoo: true }, "Write loo: false."],
    [{ value: undefined, vaule: "rainfall" }, "Write value."],
    [{ covariates: { ID: true } }, "Give a list of names of columns."],
    [{ fixed: "noise" }, expect.stringContaining("numbers by name")],
    [{ plugins: "pc" }, "Give a list of plugin objects."],
  ])("refuses %j, and so does a comparison", async (more, remedy) => {
    await expect(fit(more)).rejects.toMatchObject({ name: "InputError", remedy });
    await expect(library.compare(rows, { ...model, ...(more as object) })).rejects.toMatchObject({
      name: "InputError",
    });
  });

  test("takes one name for a list, and text for the held values", async () => {
    const short = await fit({ covariates: "ID", fixed: "noise=1" });
    expect(short).toEqual(await fit({ covariates: ["ID"], fixed: { noise: 1 } }));
    expect(Object.keys(short.summary.coefficients)).toContain("ID");
  });
});

test("a mesh gains no key where there is nothing to warn of", async () => {
  expect(await portable.mesh(rows, { maxEdge: 50 })).not.toHaveProperty("checks");
});

test("no thread is started for a likelihood that is given as an object, since none could find it", async () => {
  async function threadsStarted(more: object): Promise<number> {
    let started = 0;
    const count = (): void => void started++;
    process.on("worker", count);
    const options = { ...model, engine: "psis", draws: 300, loo: false as const, threads: 2, ...more };
    await node.fit(portable.demoData().rows, options).finally(() => process.off("worker", count));
    return started;
  }
  const plugins: Plugin[] = [{ ...gaussianLikelihood, name: "own" }];
  expect(await threadsStarted({})).toBe(1);
  expect(await threadsStarted({ likelihood: "own", plugins })).toBe(0);
});
