import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createRandom } from "@anisofield/core";
import { expect, test } from "vitest";
import { scratchFolder } from "#testing";
import { run } from "./cli";

const path = (name: string): string => join(folder, name);
const folder = scratchFolder();
const random = createRandom("neighbours");
const rows = Array.from({ length: 5200 }, () => {
  const [x, y] = [random.uniform(), random.uniform()];
  return [x, y, Math.sin(19 * x) * Math.cos(31 * y) + 0.3 * random.normal()].join();
});
writeFileSync(path("data.csv"), ["x,y,z", ...rows].join("\n"));
const FIT = ["fit", path("data.csv"), "--value", "z", "--engine", "laplace", "--no-report"];

test("a fit with neighbours is the same on any number of threads, and from a configuration file", async () => {
  writeFileSync(path("config.json"), JSON.stringify({ neighbours: true }));
  const one = await run(...FIT, "--neighbours", "--threads", "1", "--out", path("one"));
  await run(...FIT, "--config", path("config.json"), "--threads", "3", "--out", path("three"));
  expect(one.stdout).toContain("with no mesh, using the 30 nearest neighbours of each point");
  expect(readFileSync(path("three/fit.json")).equals(readFileSync(path("one/fit.json")))).toBe(true);
});

test("the exact field's limit names the way out", async () => {
  const { code, stderr } = await run(...FIT, "--field", "exact");
  expect([code, stderr]).toEqual([2, expect.stringContaining("--neighbours")]);
});

test("so does the warning about a coarse mesh", async () => {
  const { stderr } = await run(
    ...FIT,
    "--max-edge",
    "0.2",
    "--no-loo",
    "--no-mesh-check",
    "--fixed",
    "range=0.2",
    "--json",
  );
  expect(stderr).toMatch(/mesh-coarse.*--neighbours/);
});

test("a file that is taken for the number of neighbours is refused", async () => {
  const { code, stderr } = await run("fit", "--neighbours", path("data.csv"), "--value", "z");
  expect([code, stderr]).toEqual([2, expect.stringContaining("put the file before")]);
});
