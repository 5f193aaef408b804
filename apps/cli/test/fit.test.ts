import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseMesh, validateMesh } from "@anisofield/mesh";
import { demoData } from "anisofield";
import { expect, test } from "vitest";
import { describeWith, scratchFolder, sharedPath } from "#testing";
import { run, runAlone, runJson } from "./cli";

const folder = scratchFolder();
function file(name: string, content: string): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}
const lines = demoData()
  .rows.slice(0, 40)
  .map(({ x, y, rainfall }) => `${x},${y},${rainfall}`);
const data = file("rain.csv", ["x,y,rain", ...lines].join("\n"));
const QUICK = ["fit", data, "--value", "rain", "--field", "exact", "--engine", "laplace"];

describeWith("shared", "the paper's analysis", () => {
  test("one seed gives the same bytes on one thread and on two", async () => {
    const command = [
      ...["fit", sharedPath("data/norway/stations.csv"), "--mesh", sharedPath("data/norway/mesh.json")],
      ..."--value precipitation --covariates altitude --range-below 10 --ratio-above 10 --sigma-above 3".split(" "),
      ..."--noise-above 3 --tail 0.05 --coefficient-precision 1e-4 --engine psis --draws 600 --json".split(" "),
    ];
    const [one, two] = [await run(...command, "--threads", "1"), await runAlone(...command, "--threads", "2")];
    expect(two.stdout).toBe(one.stdout);
    expect(two.stderr).not.toMatch(/thread was lost/);
    expect(JSON.parse(one.stdout)).toMatchObject({
      data: { rows: 233, used: 233 },
      mesh: { vertices: 1235 },
      parameters: { range: { map: expect.closeTo(202.5, 0) } },
      coefficients: { altitude: { mean: expect.closeTo(0.68, 1) } },
      logLikelihood: expect.closeTo(-54.9, 1),
      logEvidence: expect.closeTo(-67.9, 0),
      loo: { rmse: expect.closeTo(0.23, 1), coverage: expect.closeTo(0.95, 1) },
    });
  });
});

test.each([
  ["a missing file", ["fit", join(folder, "none.csv"), "--value", "rain"], /none\.csv.*no such file[^]*Check the path/],
  ["a missing column", ["fit", data, "--value", "snow"], /"snow"[^]*"rain"[^]*--value/],
  ["no value", ["fit", data], /"rain"[^]*--value/],
  [
    "a cell that is no number",
    ["fit", file("bad.csv", ["x,y,rain", "1,2,12..5", ...lines].join("\n")), "--value", "rain"],
    /row 2.*"12\.\.5".*"rain"[^]*--missing/,
  ],
  [
    "a point outside the mesh",
    [
      "fit",
      data,
      "--value",
      "rain",
      "--mesh",
      file("small.json", '{"vertices":[[0,0],[1,0],[0,1]],"triangles":[[0,1,2]]}'),
    ],
    /row 2.*outside the mesh[^]*units/,
  ],
  [
    "a broken mesh",
    ["fit", data, "--value", "rain", "--mesh", file("broken.json", '{"vertices":[[0,0]],"triangles":[[0,1,2]]}')],
    /broken\.json/,
  ],
  ["an unknown plugin", [...QUICK, "--prior", "jeffreys"], /no prior named "jeffreys"[^]*pc, eg, uniform, beta/],
  ["a plugin module that is not there", [...QUICK, "--plugin", "./none.js"], /"\.\/none\.js"[^]*--plugin/],
  ["an impossible ratio", [...QUICK, "--ratio-above", "0.5"], /--ratio-above cannot be 0\.5[^]*above 1/],
  ["an impossible probability", [...QUICK, "--tail", "1.5"], /--tail cannot be 1\.5[^]*between 0 and 1/],
  ["a word for a number", [...QUICK, "--draws", "many"], /--draws.*Give a number/],
  [
    "a mistyped flag with a password",
    ["study", "calibration", "--reddis=redis://:secret@localhost"],
    /redis:\/\/\*\*\*@localhost/,
  ],
  ["an unknown flag", [...QUICK, "--isotropc"], /--isotropic/],
  [
    "an unknown key in a configuration",
    ["fit", data, "--config", file("typo.json", '{"valu":"rain"}')],
    /unknown option "valu"/,
  ],
])("%s exits 2 with the cause and the remedy", async (_, args, message) => {
  const { code, stdout, stderr } = await run(...args);
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test("a configuration file stands for its flags, and typed flags win", async () => {
  const options = { value: "rain", field: "exact", engine: "psis", "range-below": 3, fixed: { noise: 20 }, loo: false };
  const configured = await runJson(
    "fit",
    data,
    "--config",
    file("config.json", JSON.stringify(options)),
    "--engine",
    "laplace",
  );
  expect(configured).toEqual(await runJson(...QUICK, "--range-below", "3", "--fixed", "noise=20", "--no-loo"));
});

test("a plugin module is listed and used", async () => {
  const plugin = file("one.mjs", 'export default { kind: "score", name: "one", apiVersion: 1, score: () => 1 };');
  expect((await run("plugins", "--plugin", plugin)).stdout).toMatch(/prior +pc[^]*score +one[^]*executor +threads/);
  expect((await runJson(...QUICK, "--plugin", plugin)).loo.plugins).toEqual({ one: 1 });
});

test("mesh writes a sound mesh that fit takes", async () => {
  const out = join(folder, "mesh.json");
  const { vertices } = await runJson("mesh", data, "--max-edge", "10", "--min-angle", "26", "--out", out);
  expect(validateMesh(parseMesh(JSON.parse(readFileSync(out, "utf8"))), { minAngle: 26 })).toEqual([]);
  const { mesh } = await runJson("fit", data, "--value", "rain", "--mesh", out, "--engine", "laplace", "--no-loo");
  expect(mesh.vertices).toBe(vertices);
});

test("the demo says that it is simulated, and shows the truth beside the estimates", async () => {
  const { code, stdout } = await run("demo", "--out", join(folder, "demo"));
  expect(code).toBe(0);
  expect(stdout).toMatch(/simulated[^]*truth +MAP +median[^]*ratio +2\.5 /);
  expect(stdout).not.toMatch(/WARNING/);
  expect(stdout.trimEnd().split("\n").at(-1)).toContain(join(folder, "demo", "report.html"));
});
