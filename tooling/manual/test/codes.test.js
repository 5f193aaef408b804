import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { codesPage } from "../codes-page.js";

test("docs/codes.md has every code of the sources, and no other", async () => {
  const page = readFileSync(new URL("../../../docs/codes.md", import.meta.url), "utf8");
  expect(page, "Run pnpm docs:codes.").toBe(await codesPage());
});
