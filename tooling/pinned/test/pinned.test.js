import { join } from "node:path";
import { scratchFolder } from "#testing";
import { afterAll, expect, test } from "vitest";
import { differences } from "../differences.js";
import { createPlayer, unpack } from "../play.js";
import { RUNS } from "../runs.js";

const scratch = scratchFolder();
const player = createPlayer();
afterAll(player.close);

test.each(Object.keys(RUNS))("%s gives its pinned results", async (name) => {
  const outputs = await player.play(RUNS[name], join(scratch, name));
  const found = differences(outputs, JSON.parse(unpack(`runs/${name}.json.gz`)));
  expect(found.length, found.slice(0, 20).join("\n")).toBe(0);
});

test("rounding and new keys pass, and any other difference is named by its path", () => {
  const pinned = { a: [1e6, 0], b: { c: "text", d: null } };
  expect(differences({ a: [1e6 + 1e-4, 1e-13], b: { ...pinned.b, e: 1 } }, pinned)).toEqual([]);
  expect(differences({ a: [1e6 + 0.01, NaN], b: { c: "Text" } }, pinned).map((line) => line.split(":")[0])).toEqual([
    "a[0]",
    "a[1]",
    "b.c",
    "b.d",
  ]);
  expect(differences([1, 2], [1], "a")).toEqual(["a: 2 entries, pinned 1"]);
});
