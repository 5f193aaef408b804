import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { readGeoTiff, sampleRaster } from "@anisofield/io";
import { expect, it } from "vitest";
import { expectClose, scratchFolder } from "#testing";
import { run, runJson } from "./cli";

it("fit takes the observations as they are, and finds the parameters within its intervals", async () => {
  const out = join(scratchFolder(), "observed.csv");
  const model = "--range 25 --ratio 4 --azimuth 30 --sigma 2 --noise 0.3 --cell 2 --points 150".split(" ");
  const { parameters: truth } = await runJson("simulate", ...model, "--out", out);
  expect(truth).toMatchObject({ range: 25, ratio: 4, azimuth: 30, sigma: 2, noise: 0.3 });
  const { parameters } = await runJson(
    "fit",
    out,
    ..."--value value --field exact --engine laplace --no-loo --threads 1".split(" "),
  );
  for (const name of ["range", "v1", "v2", "sigma"]) {
    const { lower, upper } = parameters[name];
    // Twice the 95% interval: about four SDs.
    expect(Math.abs(truth[name] - (lower + upper) / 2)).toBeLessThan(upper - lower);
  }
});

it("a folder gets the same field in each format, and nothing of an earlier run", async () => {
  const out = scratchFolder();
  const flags = ["simulate", "--domain", "-10,0,20,20", "--cell", "2", "--out", out];
  await runJson(...flags, "--realizations", "2", "--points", "5", "--covariance-with", "-1,5");
  const refused = await run("simulate", "--at", join(out, "observations.csv"), "--out", out);
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining("also an input") });

  const { code, stderr } = await run(...flags, "--max-edge", "5");
  expect(code).toBe(0);
  expect(stderr).toMatch(/warning \(mesh-coarse\).*--max-edge 0.75/);
  expect((await readdir(out)).sort()).toEqual(["field.csv", "field.png", "field.tif", "simulation.json"]);
  const lines = (await readFile(join(out, "field.csv"), "utf8")).trim().split("\n");
  const rows = lines.slice(1).map((line) => line.split(",").map(Number));
  const raster = await readGeoTiff(await readFile(join(out, "field.tif")));
  expect(rows.length).toBe(150);
  expectClose(
    sampleRaster(raster, Float64Array.from(rows.flatMap(([x, y]) => [x, y]))),
    rows.map((row) => row[2]),
    1e-6,
  );
});

it("figures refuses a rate that is none", async () => {
  const result = await run("figures", "--lambda-v", "0", "--out", scratchFolder());
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining("--lambda-v cannot be 0") });
});
