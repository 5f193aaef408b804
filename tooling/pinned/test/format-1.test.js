// Release 0.1.0 wrote these files. They are never recorded again.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { scratchFolder } from "#testing";
import { afterAll, expect, test } from "vitest";
import { differences } from "../differences.js";
import { createPlayer, unpack } from "../play.js";

const { fits, mesh, studies } = JSON.parse(unpack("format-1/index.json.gz"));
const scratch = scratchFolder();
const player = createPlayer();
afterAll(player.close);

function restore(fixture, path) {
  const text = unpack(`format-1/${fixture}.gz`);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return text;
}

async function expectAsReleased({ run, outputs }, folder) {
  expect(differences(await player.play(run, folder), outputs).slice(0, 20)).toEqual([]);
}

test.each(Object.keys(fits))("the stored fit %s predicts as it did, and has a report", async (name) => {
  const folder = join(scratch, name);
  const { formatVersion, summary } = JSON.parse(restore(`${name}.fit.json`, join(folder, "fit.json")));
  expect(formatVersion).toBe(1);
  await expectAsReleased(fits[name], folder);

  await player.play({ commands: ["report fit.json"] }, folder);
  const page = readFileSync(join(folder, "report.html"), "utf8");
  for (const text of ["<svg", ...Object.keys(summary.coefficients)]) expect(page.includes(text), text).toBe(true);
  expect(page.replace(/data:[^"]*/g, "").match(/.{0,60}(\bNaN\b|\bundefined\b|\[object ).{0,60}/)?.[0]).toBeUndefined();
});

test("the stored mesh gives the likelihood that it gave", async () => {
  restore("mesh.json", join(scratch, "mesh", "mesh.json"));
  await expectAsReleased(mesh, join(scratch, "mesh"));
});

test.each(Object.keys(studies))("the stored study %s resumes, and keeps its tasks", async (name) => {
  const path = (file) => join(scratch, name, "study", file);
  const [, tasks] = ["study.json", "tasks.jsonl"].map((file) => restore(`${name}.${file}`, path(file)));
  await expectAsReleased(studies[name], join(scratch, name));
  expect(readFileSync(path("tasks.jsonl"), "utf8")).toBe(tasks);
});
