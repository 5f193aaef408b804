import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { demoData, draws, fit, type Fit } from "anisofield";
import { beforeAll, expect, test } from "vitest";
import { scratchFolder } from "#testing";
import { BIN } from "./cli";

const folder = scratchFolder();
const rows = demoData().rows.slice(0, 30);
const csv = ["x,y,rainfall", ...rows.map((row) => Object.values(row).join())].join("\n");
const pipe = (input: string, ...args: string[]) =>
  spawnSync(process.execPath, [BIN, ...args], { input, encoding: "utf8" });
const QUICK = ["--field", "exact", "--engine", "laplace", "--threads", "1"];

beforeAll(() => {
  expect(pipe(csv, "fit", "-", "--value", "rainfall", ...QUICK, "--no-report", "--out", folder).status).toBe(0);
});

test("without --out, predict prints the file that it would write, or with --json the same rows", () => {
  const [points, file] = ["x,y\n10,20\n50,60\n", join(folder, "at.csv")];
  const predict = (...flags: string[]) => pipe(points, "predict", folder, "--at", "-", "--threads", "1", ...flags);
  predict("--out", file);
  const { stdout, stderr } = predict();
  expect(stdout).toBe(readFileSync(file, "utf8"));
  expect(stderr).toContain("2 of 2 points");
  const { predictions } = JSON.parse(predict("--json").stdout);
  const lines = [Object.keys(predictions[0]), ...predictions.map(Object.values)];
  expect(lines.map(String)).toEqual(stdout.trimEnd().split("\n"));
});

test.each([
  [["fit", "-", "--value", "rain"], "missing-column", "stdin"],
  [["fit", "-", "--valeu", "rainfall"], "invalid-option", "--valeu"],
  [["predict", "-", "--at", "-"], "invalid-option", "only one file"],
  [["worker", "--reddis=redis://:secret@localhost"], "invalid-option", "***@"],
])("with --json, the refusal of %j is JSON", (args, code, words) => {
  const { status, stdout, stderr } = pipe(csv, ...args, "--json");
  expect([status, JSON.parse(stdout).error]).toMatchObject([2, { code, problem: expect.stringContaining(words) }]);
  expect(stderr).toContain(words);
});

test("draws reads a fit from stdin, and has a column for each parameter", () => {
  const text = readFileSync(join(folder, "fit.json"), "utf8");
  const [head, ...lines] = pipe(text, "draws", "-", "--draws", "7").stdout.trimEnd().split("\n");
  expect([head.split(","), lines.length]).toEqual([Object.keys(JSON.parse(text).summary.parameters), 7]);
});

test("the unweighted draws, and the first half of them, have the summary's median", async () => {
  const fitted: Fit = await fit(rows, { value: "rainfall", field: "exact", engine: "psis", loo: false });
  for (const { name, values } of draws(fitted, { draws: 20_000 }).filter(({ name }) => name !== "azimuth")) {
    const half = Array.from(values).slice(0, 10_000);
    const below = half.filter((value) => Number(value) < fitted.summary.parameters[name].median).length / half.length;
    // Four SDs of the halving, and the weight of the one draw that is the median.
    expect(Math.abs(below - 0.5), name).toBeLessThan(0.014 + Math.max(...fitted.posterior.weights));
  }
});
