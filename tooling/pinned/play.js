import { cpSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { warmProcess } from "../testing/warm.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export const FIXTURES = here("fixtures");
export const BIN = here("../../apps/cli/bin/anisofield.js");

const LONGEST_LIST = 100;
const ENTRIES_KEPT = 25;

export const unpack = (path) => gunzipSync(readFileSync(join(FIXTURES, path))).toString();

/** By column, so that a new column is a new key. No cell of these tables is quoted. */
function parseCsv(text) {
  const [names, ...rows] = text
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const value = (cell) => (cell !== "" && Number.isFinite(Number(cell)) ? Number(cell) : cell);
  return Object.fromEntries(names.map((name, k) => [name, rows.map((row) => value(row[k]))]));
}

/** A long list of numbers, such as draws or vertices, is pinned by its length, its sum and entries spread along it. */
function abridge(_, value) {
  if (!Array.isArray(value) || value.length <= LONGEST_LIST) return value;
  const numbers = value.flat();
  if (!numbers.every((entry) => typeof entry === "number")) return value;
  const step = Math.ceil(value.length / ENTRIES_KEPT);
  const absoluteSum = numbers.reduce((sum, entry) => sum + Math.abs(entry), 0);
  return {
    length: value.length,
    absoluteSum,
    ...Object.fromEntries([...value.entries()].filter(([k]) => k % step === 0)),
  };
}

const parseJson = (text) => JSON.parse(text, abridge);

const PARSERS = { ".csv": parseCsv, ".json": parseJson, ".jsonl": (text) => text.trimEnd().split("\n").map(parseJson) };

const readOutput = (path) => PARSERS[extname(path)](readFileSync(path, "utf8"));

/** Starts the command line whose script is `bin`. */
export function createPlayer(bin = BIN) {
  const child = warmProcess();

  async function execute(command, folder) {
    const args = [...command.trim().split(/ +/), "--json", ...(/^(mesh|report)/.test(command) ? [] : ["--threads=1"])];
    const { code, stdout, stderr } = await child.run(bin, args, folder);
    if (code !== 0) throw new Error(`Exit ${code} from: ${command}\n${stderr}`);
    return JSON.parse(stdout);
  }

  return {
    /** Runs the commands in a folder with the data, and returns what each printed and what the files hold. */
    async play({ commands, files = [] }, folder) {
      cpSync(join(FIXTURES, "data"), folder, { recursive: true });
      const outputs = {};
      for (const command of commands) outputs[`${command.split(" ")[0]} --json`] = await execute(command, folder);
      for (const file of files) outputs[file] = readOutput(join(folder, file));
      return outputs;
    },
    close: child.close,
  };
}
