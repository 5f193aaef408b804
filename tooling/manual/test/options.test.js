import { readFileSync } from "node:fs";
import * as declared from "@anisofield/core/options";
import { expect, test } from "vitest";
import { createProgram } from "../../../apps/cli/src/program";
import { optionsPage } from "../options-page.js";

const page = readFileSync(new URL("../../../docs/options.md", import.meta.url), "utf8");

test("docs/options.md is current", async () => {
  expect(page, "Run pnpm docs:options.").toBe(await optionsPage(declared));
});

test("each command's section has every flag that the command takes, and no other", () => {
  const commands = createProgram().commands.flatMap((each) => (each.commands.length > 0 ? each.commands : each));
  for (const command of commands) {
    const title = command.parent.parent ? `${command.parent.name()} ${command.name()}` : command.name();
    const section = page.split(/^## /m).find((text) => text.startsWith(`${title}\n`)) ?? "";
    const flags = [...section.matchAll(/`(--[\w-]+)/g)].map(([, flag]) => flag);
    expect(flags.sort(), title).toEqual(command.options.map(({ long }) => long).sort());
  }
});
