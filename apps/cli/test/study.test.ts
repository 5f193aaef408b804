import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { scratchFolder } from "#testing";
import { BIN, run, runJson } from "./cli";

const folder = scratchFolder();
const filesOf = (path: string): Record<string, string> =>
  Object.fromEntries(readdirSync(path).map((name) => [name, readFileSync(join(path, name), "utf8")]));

describe("study calibration", () => {
  const plugin = join(folder, "prior.mjs");
  writeFileSync(
    plugin,
    `export default {
      kind: "prior", name: "normal", apiVersion: 1,
      create: () => ({
        logDensity: (p) => -(p[0] ** 2 + p[1] ** 2 + p[2] ** 2 + 3 * Math.log(2 * Math.PI)) / 2,
        sample: (random) => [random.normal(), random.normal(), random.normal()],
      }),
    };`,
  );
  const command = ["study", "calibration", "--plugin", plugin, "--truth", "normal", "--priors", "normal"];
  command.push("--field", "exact", "--replicates", "24", "--draws", "600", "--no-report");

  it("writes the same bytes after kill -9, a torn line and other threads, and refuses other settings", async () => {
    const [straight, killed] = ["straight", "killed"].map((name) => join(folder, name));
    const { cells } = await runJson(...command, "--threads", "1", "--out", straight);
    expect(cells).toMatchObject([{ truth: "normal", prior: "normal", engine: "adaptive", failed: 0 }]);
    for (const part of [cells[0].coverage, cells[0].ksP]) {
      expect(Object.keys(part)).toEqual(["logKappa", "v1", "v2", "logSigma", "logNoise"]);
    }

    const log = join(killed, "tasks.jsonl");
    const saved = (): number => (existsSync(log) ? readFileSync(log, "utf8").split("\n").length - 1 : 0);
    const child = spawn(process.execPath, [BIN, ...command, "--threads", "1", "--out", killed], { stdio: "ignore" });
    const ended = once(child, "exit");
    while (saved() < 2 && child.exitCode === null) await setTimeout(5);
    child.kill("SIGKILL");
    await ended;
    expect(saved()).toBeLessThan(24);
    appendFileSync(log, '{"task":["normal",24],"rows":[{"tru');

    const refused = await run(...command, "--seed", "2", "--out", killed);
    expect(refused.code).toBe(2);
    expect(refused.stderr).toContain("--seed was 1 and is now 2");
    const resumed = await run(...command, "--threads", "2", "--out", killed);
    expect(resumed.stderr).not.toContain("thread was lost");
    expect(resumed.stdout).toMatch(/normal +normal +adaptive +0\/24/);
    expect(filesOf(killed)).toEqual(filesOf(straight));
  }, 120_000);
});

describe("study subsample and study synthetic", () => {
  const table = join(folder, "data.csv");
  const rows = Array.from({ length: 30 }, (_, i) => {
    const [x, y, height] = [0.618, 0.755, 0.414].map((step) => 10 * ((i * step) % 1));
    return [x, y, height, height + Math.sin(y) + 0.3 * Math.sin(i * i)].join();
  });
  writeFileSync(table, ["x,y,height,rain", ...rows].join("\n"));
  const model = [table, "--value", "rain", "--covariates", "height"];
  const design = ["--engine", "laplace", "--draws", "50", "--sizes", "15", "--repeats", "2", "--threads", "2"];

  it("scores subsets on one mesh, and writes tables and a report", async () => {
    const out = join(folder, "subsample");
    const flags = ["--max-edge", "2", "--models", "pc,isotropic", "--loo", "paper", "--out", out];
    const { cells } = await runJson("study", "subsample", ...model, ...design, ...flags);
    expect(cells).toMatchObject(["pc", "isotropic"].map((name) => ({ model: name, size: 15, fits: 2, failed: 0 })));
    const files = filesOf(out);
    expect(files["fits.csv"].split("\n")[0]).toBe(
      "size,repeat,model,loo,rmse,crps,dss,coverage,log_evidence,pareto_k,error",
    );
    expect(files["report.html"]).toContain("CRPS minus that of isotropic");
  }, 120_000);

  it("simulates from a saved fit at the points of a table", async () => {
    const saved = join(folder, "fit");
    const quick = ["--field", "exact", "--engine", "laplace", "--no-loo", "--no-report"];
    const { parameters } = await runJson("fit", ...model, ...quick, "--out", saved);
    const { truths, cells } = await runJson("study", "synthetic", saved, "--at", table, ...design, "--loo", "paper");
    expect(truths.map(({ theta }: { theta: { v1: number } }) => theta.v1)).toEqual([parameters.v1.map, 0]);
    expect(cells).toMatchObject(Array(6).fill({ fits: 2, failed: 0 }));
  }, 120_000);
});
