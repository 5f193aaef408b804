// Records the runs again, after a change that is meant to move results. It never touches fixtures/format-1.
//   node tooling/pinned/record.js [--bin path/to/anisofield.js] [run...]
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { BIN, createPlayer, FIXTURES } from "./play.js";
import { RUNS } from "./runs.js";

const { values, positionals } = parseArgs({ options: { bin: { type: "string" } }, allowPositionals: true });
const unknown = positionals.find((name) => !Object.hasOwn(RUNS, name));
if (unknown) throw new Error(`There is no run "${unknown}". The runs are ${Object.keys(RUNS).join(", ")}.`);

const player = createPlayer(resolve(values.bin ?? BIN));
const scratch = mkdtempSync(join(tmpdir(), "anisofield-"));
try {
  for (const name of positionals.length > 0 ? positionals : Object.keys(RUNS)) {
    const start = performance.now();
    const outputs = await player.play(RUNS[name], join(scratch, name));
    writeFileSync(join(FIXTURES, "runs", `${name}.json.gz`), gzipSync(JSON.stringify(outputs), { level: 9 }));
    console.log(`${name}: ${((performance.now() - start) / 1000).toFixed(1)} s`);
  }
} finally {
  player.close();
  rmSync(scratch, { recursive: true, force: true });
}
