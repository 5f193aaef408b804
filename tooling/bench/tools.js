import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export const dataPath = (path) => join(process.env.ANISOFIELD_SHARED ?? here("../../../shared"), "data", path);

let scratch;
process.once("exit", () => scratch && rmSync(scratch, { recursive: true, force: true }));

export function scratchFolder() {
  scratch ??= mkdtempSync(join(tmpdir(), "anisofield-bench-"));
  return mkdtempSync(join(scratch, "case-"));
}

/** Writes folds 2 to 5 of a data set as one file and fold 1 as another, and returns their paths. */
export function splitFolds(path) {
  const [head, ...lines] = readFileSync(dataPath(path), "utf8").trim().split(/\r?\n/);
  const column = head.split(",").indexOf("fold");
  const folder = scratchFolder();
  return ["train.csv", "test.csv"].map((name, held) => {
    const rows = lines.filter((line) => Number(line.split(",")[column] === "1") === held);
    writeFileSync(join(folder, name), `${[head, ...rows].join("\n")}\n`);
    return join(folder, name);
  });
}

/** Two whole commands on two cores, with no report. `run` is `command`, or the baseline's. */
export function fitAndPredict(run, [train, test], ...options) {
  const folder = scratchFolder();
  const fit = run("fit", train, ...options, "--threads", 2, "--no-report", "--out", folder);
  const predict = run("predict", folder, "--at", test, "--threads", 2, "--out", join(folder, "test.csv"));
  const megabytes = Math.max(fit.megabytes, predict.megabytes);
  return {
    summary: fit.result,
    scores: predict.result.scores,
    fit: fit.seconds,
    seconds: fit.seconds + predict.seconds,
    megabytes,
  };
}

/** The fastest of some runs, in seconds: what the work costs when nothing interferes. */
export function fastest(repeats, work) {
  let best = Infinity;
  for (let run = 0; run < repeats; run++) {
    const start = performance.now();
    work(run);
    best = Math.min(best, (performance.now() - start) / 1000);
  }
  return best;
}

/** Runs a script in a new process: its JSON output, wall time and peak memory. */
export function inProcess(script, ...args) {
  const start = performance.now();
  const child = spawnSync(process.execPath, ["--import", here("peak.js"), here(script), ...args.map(String)], {
    encoding: "utf8",
    maxBuffer: 1 << 28,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  if (child.status !== 0) throw new Error(`${script} ${args.join(" ")} failed:\n${child.stderr}`);
  const seconds = (performance.now() - start) / 1000;
  return { result: JSON.parse(child.stdout), seconds, megabytes: Number(child.output[3]) / 1024 };
}

export const command = (...args) => inProcess("../../apps/cli/bin/anisofield.js", ...args, "--json");

const digits = (value) =>
  value >= 1000 ? Math.round(value).toLocaleString("en") : String(Number(value.toPrecision(3)));

export const time = (seconds) => (seconds < 1 ? `${digits(1000 * seconds)} ms` : `${digits(seconds)} s`);

export const memory = (megabytes) => `${digits(megabytes)} MB`;

export const against = (value, most, show = digits) =>
  `${show(value)} (${value <= most ? "within" : "MISSES"} ${show(most)})`;

export function printTable(rows) {
  const head = Object.keys(rows[0]);
  const cell = (value) => (typeof value === "number" ? digits(value) : value);
  const lines = [head, head.map(() => "---"), ...rows.map((row) => head.map((name) => cell(row[name])))];
  console.log(lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n"));
}
