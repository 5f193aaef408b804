import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { PAPER_FIT } from "../problems.js";
import { printTable } from "../tools.js";

const BIN = fileURLToPath(new URL("../../../apps/cli/bin/anisofield.js", import.meta.url));
const ROUNDS = 5;

/** Sampling alone: the seconds that 15,000 further draws add to the paper's fit, in each of `processes` at once. */
async function sampling({ threads, processes }) {
  const seconds = [];
  for (const draws of [1000, 16_000]) {
    const args = [BIN, ...PAPER_FIT, "--draws", draws, "--threads", threads].map(String);
    const start = performance.now();
    await Promise.all(Array.from({ length: processes }, () => promisify(execFile)(process.execPath, args)));
    seconds.push((performance.now() - start) / 1000);
  }
  return seconds[1] - seconds[0];
}

/** Two separate processes share nothing, so their gain is the most that the machine allows. */
export default async function threads() {
  const gains = { "Two threads": [], "Two processes": [] };
  for (let round = 0; round < ROUNDS; round++) {
    const one = await sampling({ threads: 1, processes: 1 });
    gains["Two threads"].push(one / (await sampling({ threads: 2, processes: 1 })));
    gains["Two processes"].push((2 * one) / (await sampling({ threads: 1, processes: 2 })));
  }
  printTable(
    Object.entries(gains).map(([Work, values]) => {
      const median = values.sort((a, b) => a - b)[ROUNDS >> 1];
      const verdict = Work === "Two threads" ? ` (${median >= 1.7 ? "reaches" : "MISSES"} 1.7)` : "";
      return { Work, "Median gain": median.toFixed(2) + verdict, Least: values[0], Most: values.at(-1) };
    }),
  );
}
