import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { demoData } from "anisofield";
import { expect, test } from "vitest";
import { expectClose, scratchFolder } from "#testing";
import { run, runJson } from "./cli";

const example = (name: string) => ["--plugin", fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url))];
const PLUGINS = [...example("prior-lognormal"), ...example("solver-envelope/index.js")];
const folder = scratchFolder();
const data = join(folder, "rain.csv");
writeFileSync(
  data,
  [
    "x,y,rain",
    ...demoData()
      .rows.slice(0, 40)
      .map((row) => Object.values(row).join()),
  ].join("\n"),
);

test("the example prior and solver fit a mesh on two threads, and agree with the default solver", async () => {
  const fit = [
    ...["fit", data, "--value", "rain", "--max-edge", "12", "--engine", "psis", "--draws", "1000", "--no-loo"],
    ...[...PLUGINS, "--prior", "lognormal", "--prior-options", '{"median": 40, "spread": 0.01}', "--threads", "2"],
  ];
  const { stdout, stderr } = await run(...fit, "--solver", "envelope", "--json");
  expect(stderr).not.toMatch(/thread was lost/);
  const [own, standard] = [JSON.parse(stdout), await runJson(...fit)];
  expectClose(own.parameters.range.median, 40, 0.01);
  expectClose(
    [own.logEvidence, own.parameters.noise.upper],
    [standard.logEvidence, standard.parameters.noise.upper],
    1e-5,
  );
});

test("the example likelihood is simulated, and fitted alike on one thread and on two", async () => {
  const [own, points] = [[...example("likelihood-logistic"), "--likelihood", "logistic"], join(folder, "logistic.csv")];
  await run(
    "simulate",
    ...own,
    "--fixed",
    "noise=0.6",
    "--intercept",
    "50",
    "--range",
    "50",
    "--points",
    "150",
    "--out",
    points,
  );
  const fit = [
    "fit",
    points,
    "--value",
    "value",
    ...own,
    "--isotropic",
    "--max-edge",
    "12",
    "--engine",
    "psis",
    "--draws",
    "600",
    "--no-loo",
  ];
  const { stdout, stderr } = await run(...fit, "--threads", "2", "--json");
  expect(stderr).not.toMatch(/thread was lost/);
  const { parameters, coefficients } = JSON.parse(stdout);
  expect(parameters).toEqual((await runJson(...fit, "--threads", "1")).parameters);
  expectClose(parameters.noise.median, 0.6, 0.3);
  expect(Math.abs(coefficients["(intercept)"].mean - 50)).toBeLessThan(3 * coefficients["(intercept)"].sd);
});

test("they work in a study", async () => {
  const { cells } = await runJson(
    ...[
      "study",
      "calibration",
      "--truth",
      "lognormal",
      "--priors",
      "lognormal",
      "--field",
      "exact",
      "--replicates",
      "12",
    ],
    ...[...PLUGINS, "--solver", "envelope", "--threads", "2", "--out", join(folder, "study")],
  );
  expect(cells).toEqual([expect.objectContaining({ truth: "lognormal", prior: "lognormal", failed: 0 })]);
  for (const coverage of Object.values(cells[0].coverage)) expect(coverage).toBeGreaterThan(0.7);
});
