import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "#testing";
import { run } from "./cli";

const folder = scratchFolder();

test.each([
  ["fit", "loo.csv"],
  ["compare", "compare.csv"],
  ["study subsample", "summary.csv"],
])("%s does not write its %s over the data", async (command, name) => {
  const [data, text] = [join(folder, name), "x,y,v\n1,2,3\n"];
  writeFileSync(data, text);
  const { code, stderr } = await run(...command.split(" "), data, "--value", "v", "--out", folder);
  expect([code, stderr, readFileSync(data, "utf8")]).toEqual([2, expect.stringContaining("also an input"), text]);
});

test("a second --config is refused, not passed over", async () => {
  const { code, stderr } = await run("plugins", "--config", "a.json", "--config=b.json");
  expect([code, stderr]).toEqual([2, expect.stringContaining("more than once")]);
});

test("a demo that is refused writes nothing", async () => {
  const out = join(folder, "demo");
  expect([(await run("demo", "--solver", "none", "--out", out)).code, existsSync(out)]).toEqual([2, false]);
});

test("a calibration study refuses a width among the prior's options, which it would replace", async () => {
  const { code, stderr } = await run("study", "calibration", "--prior-options", '{"width": 5}');
  expect([code, stderr]).toEqual([2, expect.stringContaining("--truth-width")]);
});
