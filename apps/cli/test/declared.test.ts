import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { OptionDeclaration } from "@anisofield/core/options";
import { Command } from "commander";
import { expect, test } from "vitest";
import { scratchFolder } from "#testing";
import { expandConfig } from "../src/config";
import { addFlags } from "../src/flags";

const folder = scratchFolder();

const options: OptionDeclaration[] = [
  { name: "timeStep2", type: "number", word: "auto", help: "the step", default: 3, group: "Time" },
  { name: "knots", type: "numbers", help: "" },
  { name: "centre", type: "switch", default: true, help: "" },
  { name: "form", type: "text", help: "", off: "skip it" },
  { name: "kernelOptions", type: "json", placeholder: "object", help: "" },
  { name: "pluginModules", flag: "plugin", type: "texts", help: "" },
  { name: "config", type: "text", help: "", only: "command" },
  { name: "signal", type: "signal", help: "", only: "library" },
];
const command = () => addFlags(new Command().exitOverride(), { call: "trial", options });

async function parse(...argv: string[]) {
  const program = command();
  const { config, ...values } = program.parse(await expandConfig(program, argv), { from: "user" }).opts();
  return values;
}

const VALUES = {
  ...{ timeStep2: "auto", knots: [1, -2], centre: false, form: false },
  ...{ kernelOptions: { rate: 2 }, pluginModules: ["a,b.js"] },
};

test("a declaration gives a flag, whose value arrives under the library's name", async () => {
  const typed = '--time-step-2 auto --knots 1,-2 --no-centre --no-form --kernel-options {"rate":2} --plugin a,b.js';
  expect(await parse(...typed.split(" "))).toEqual(VALUES);
  expect(await parse()).toEqual({ centre: true });
});

test("it gives a line of help under its heading, unless it is the library's alone", () => {
  const help = command().helpInformation();
  expect(help).toMatch(/Time:\n +--time-step-2 <n> +the step \(default: 3\)/);
  expect(help).not.toContain("signal");
});

test("it gives a key of the configuration file, spelled either way, and typed flags win", async () => {
  const path = join(folder, "config.json");
  writeFileSync(path, JSON.stringify(VALUES));
  expect(await parse("--config", path)).toEqual(VALUES);
  writeFileSync(path, JSON.stringify({ "time-step-2": 1, "no-centre": true, plugin: "a.js", knots: [1] }));
  const expected = { timeStep2: 1, centre: false, pluginModules: ["a.js"], knots: [5] };
  expect(await parse("--config", path, "--knots", "5")).toEqual(expected);
});
