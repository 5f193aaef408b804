import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { demoData, fit, parseFit, predict } from "anisofield";
import { expect, test } from "vitest";
import { expectClose, scratchFolder } from "#testing";
import { readFit, writeFit } from "../src/node";

const folder = scratchFolder();
// Thirty of the demo's simulated gauges: log rainfall on a number and a factor. It is never written again.
const VERSION_1 = fileURLToPath(new URL("fixtures/fit-v1.json", import.meta.url));
const content = readFileSync(VERSION_1, "utf8");
const at = [
  { x: 50, y: 40, soil: "sand", height: 3 },
  { x: 90, y: 20, soil: "clay", height: 8 },
];

test("a file of format version 1 opens, and predicts what it did when it was written", async () => {
  const saved = await readFit(VERSION_1);
  const { mean, sd } = await predict(saved, { at, draws: 1 });
  expectClose(mean, [811.9945434973525, 765.3247990711927], 1e-8);
  expectClose(sd, [37.46824292658574, 60.04436312929061], 1e-8);
  expectClose((await predict(saved, { at })).mean, mean, 0.02);
});

test("a fit that is written and read again predicts the same", async () => {
  const rows = demoData().rows.slice(0, 30);
  const fitted = await fit(rows, { value: "rainfall", field: "exact", engine: "laplace", loo: false });
  await writeFit(folder, fitted);
  expect(await predict(await readFit(folder), { at, samples: 1 })).toEqual(await predict(fitted, { at, samples: 1 }));
});

function changed(change: (json: ReturnType<typeof JSON.parse>) => unknown): string {
  const json = JSON.parse(content);
  change(json);
  return JSON.stringify(json);
}

test.each<[string, string, RegExp]>([
  ["truncated", content.slice(0, content.length / 2), /truncated/],
  ["empty", "", /empty/],
  ["GeoJSON", '{"type":"FeatureCollection","features":[]}', /not an anisofield fit/],
  ["a table", "x,y\n1,2\n", /not valid JSON[^]*fit file/],
  ["only a summary", JSON.stringify(JSON.parse(content).summary), /not an anisofield fit/],
  ["newer", changed((json) => (json.formatVersion = 3)), /version 3, newer[^]*Upgrade/],
  ["without its posterior", changed((json) => delete json.posterior), /damaged: posterior/],
  ["short of a value", changed((json) => json.data.values.pop()), /damaged/],
  ["short of a weight", changed((json) => json.posterior.weights.pop()), /damaged: its weights/],
  ["short of a covariate", changed((json) => json.data.covariates.pop()), /damaged: its coefficients/],
  ["short of a level", changed((json) => json.model.design.factors[0].levels.pop()), /damaged: its coefficients/],
  ["negative under its log", changed((json) => (json.data.values[0] = -1)), /damaged: a value/],
  ["broken in its mesh", changed((json) => (json.model.meshes[0].triangles[0][0] = 1e6)), /triangle/i],
])("a file that is %s is refused by name", async (_, text, message) => {
  const path = join(folder, "bad.json");
  writeFileSync(path, text);
  const error = await readFit(path).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
  expect(error.message).toContain(path);
});

test("what is no fit is refused by the library too", async () => {
  await expect(parseFit(null)).rejects.toThrow(/not an anisofield fit/);
  await expect(predict(JSON.parse(content).summary)).rejects.toThrow(/not an anisofield fit/);
});
