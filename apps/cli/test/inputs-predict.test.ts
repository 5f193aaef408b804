import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readTableFile } from "@anisofield/io/node";
import { demoData } from "anisofield";
import { beforeAll, describe, expect, test } from "vitest";
import { expectClose, scratchFolder } from "#testing";
import { run, runJson } from "./cli";

const folder = scratchFolder();
const at = (name: string): string => join(folder, name);
const text = (name: string): string => readFileSync(at(name), "utf8");
let files = 0;
function file(...lines: string[]): string {
  const path = at(`table-${++files}.csv`);
  writeFileSync(path, lines.join("\n"));
  return path;
}

const SOILS = ["clay", "=SUM(A1)", "<script>alert(1)</script>"];
const lines = demoData()
  .rows.slice(0, 40)
  .map(({ x, y, rainfall }, i) => `${x},${y},${SOILS[i % 3]},${i % 7},${rainfall}`);
const HEADER = "x,y,soil,__proto__,<b>rain";
const data = file(HEADER, ...lines);
const MODEL = ["--value", "<b>rain", "--covariates", "soil,__proto__", "--transform", "log", "--max-edge", "10"];
const QUICK = [...MODEL, "--fixed", "range=40,v1=0.3,v2=0,sigma=0.15,noise=0.03", "--no-mesh-check"];
const saved = at("fit");
const POINTS = "x,y,soil,__proto__";
const points = file(POINTS, "50,40,clay,1", "61,47,clay,2", "13,29.5,clay,2");

async function predictRows(...rows: string[]) {
  const out = at(`out-${++files}.csv`);
  const summary = await runJson("predict", saved, "--at", file(...rows), "--out", out);
  const { columns, cells } = await readTableFile(out);
  return { summary, columns, column: (name: string) => cells[columns.indexOf(name)], text: readFileSync(out, "utf8") };
}

async function expectRefusal(args: string[], message: RegExp): Promise<void> {
  const { code, stdout, stderr } = await run(...args);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect([code, stdout]).toEqual([2, ""]);
}

beforeAll(() => runJson("fit", data, ...QUICK, "--out", saved, "--svg"));

describe("points", () => {
  test("keep their columns and order, and a row with a missing cell or off the mesh stays empty", async () => {
    const rows = ["007,50,40,clay,1", "b,NA,40,clay,1", "c,50,40,,1", "d,50,40,clay,-", "e,50000,40000,clay,1"];
    const { summary, columns, column } = await predictRows(`id,${POINTS}`, ...rows);
    expect(columns.join()).toBe(
      `id,${POINTS},mean,sd,lower,upper,obs_sd,obs_lower,obs_upper,obs_mean,field_mean,field_sd`,
    );
    expect(column("id")).toEqual(["007", "b", "c", "d", "e"]);
    expect(column("mean").map((cell) => cell !== "")).toEqual([true, false, false, false, false]);
    expect(summary).toMatchObject({ sites: 5, predicted: 1, missing: 3, outside: 1, scores: null });
    expect(summary.checks.map(({ code }: { code: string }) => code)).toEqual([
      "rows-dropped",
      "outside-mesh",
      "mesh-coarse",
    ]);
  });

  test("with one level of a factor, in another dialect, get what they get among all levels", async () => {
    const all = await predictRows(POINTS, ...SOILS.map((soil) => `50.5,40,${soil},1`));
    const one = await predictRows("\uFEFFSOIL; Y ;X;__proto__\r", `${SOILS[1]};40;50,5;1\r`);
    expectClose(Number(one.column("mean")[0]), Number(all.column("mean")[1]), 1e-12);
    expect(new Set(all.column("mean")).size).toBe(3);
    expect(all.text).toContain(",'=SUM(A1),");
  });

  test("with true values are scored on the original scale, and a column named as a result steps aside", async () => {
    const { summary, column } = await predictRows(`${HEADER},mean`, "50,40,clay,1,900,7", "60,40,clay,1,NA,8");
    expectClose(summary.scores.rmse, Math.abs(900 - Number(column("obs_mean")[0])), 1e-12);
    expect(column("mean_input")).toEqual(["7", "8"]);
  });

  test("go to GeoJSON with hostile names as plain keys", async () => {
    await runJson("predict", saved, "--at", points, "--exceed", "900", "--samples", "2", "--out", at("points.geojson"));
    const { geometry, properties } = JSON.parse(text("points.geojson")).features[1];
    expect(geometry.coordinates).toEqual([61, 47]);
    expect(Object.entries(properties)).toContainEqual(["__proto__", 2]);
    expect(Object.keys(properties).slice(-3)).toEqual(["exceed_900", "sample_1", "sample_2"]);
  });
});

test("a grid without its covariates maps the field and says so, in one image a layer", async () => {
  const { stderr, stdout } = await run("predict", saved, "--grid", "--cell", "4", "--out", at("maps/field.png"));
  expect(stdout).toContain("the field alone");
  expect(stderr).toMatch(/warning \(field-only\).*"soil", "__proto__".*log scale/);
  expect(readdirSync(at("maps"))).toEqual(["field.png", "field_sd.png"]);
  expect(readFileSync(at("maps/field.png")).toString("latin1", 1, 4)).toBe("PNG");
});

describe("a refusal names the way out and leaves earlier output whole:", () => {
  const out = at("earlier.csv");
  writeFileSync(out, "earlier");
  test.each<[string, string[], RegExp]>([
    ["all points outside", ["--at", file(POINTS, "50000,40000,clay,1")], /x from 50000 to 50000.*the data has x from/],
    ["an unseen level", ["--at", file(POINTS, "50,40,clay,1", "50,40,peat,1")], /row 3: "peat" in column "soil"/],
    ["a stray word", ["--at", file(POINTS, "50,40,clay,<0.5")], /row 2: "<0.5" in column "__proto__"/],
    ["a missing covariate", ["--at", file("x,y,soil", "50,40,clay")], /no column "__proto__"[^]*--field-only/],
    ["degrees for a planar fit", ["--at", file("lon,lat", "5,40"), "--field-only"], /--crs/],
    ["a true zero under log", ["--at", file(HEADER, "50,40,clay,1,0")], /row 2: 0 in column "<b>rain" has no log/],
    ["too many cells", ["--grid", "--cell", "1e-4"], /limit[^]*--cell 0\.0\d+ or more/],
    ["too many samples", ["--grid", "--samples", "1e6"], /limit[^]*--samples/],
    ["too many draws", ["--grid", "--draws", "1e6"], /--draws[^]*limit/],
    ["a threshold without the covariates", ["--grid", "--exceed", "900"], /--exceed needs[^]*--raster "soil=/],
    ["a raster of no covariate", ["--grid", "--raster", `height=${data}`], /"height"[^]*"soil", "__proto__"/],
    ["no place", [], /--at POINTS or --grid/],
    ["scattered points as an image", ["--at", points, "--out", at("scattered.tif")], /regular grid[^]*\.csv/],
    ["an unknown extension", ["--grid", "--out", at("map.xyz")], /\.csv, \.geojson, \.tif or \.png/],
    ["the input as output", ["--at", out], /also an input/],
  ])("%s", async (_, flags, message) => {
    await expectRefusal(["predict", saved, "--out", out, ...flags], message);
    expect(text("earlier.csv")).toBe("earlier");
    expect(readdirSync(folder).filter((name) => name.startsWith("."))).toEqual([]);
  });

  test("a truncated fit", async () => {
    await expectRefusal(["predict", file(text("fit/fit.json").slice(0, 5000)), "--grid", "--out", out], /truncated/);
  });

  test("a zero to fit under log", async () => {
    const before = text("fit/fit.json");
    await expectRefusal(["fit", file(HEADER, ...lines, "3,4,clay,1,0"), ...QUICK, "--out", saved], /row 42[^]*sqrt/);
    expect(text("fit/fit.json")).toBe(before);
  });

  // The data is missing too, so that the message shows which was looked at first.
  test.each([
    ["fit", "none.csv"],
    ["compare", "none.csv"],
    ["mesh", "none.csv"],
    ["predict", "none", "--grid"],
    ["demo"],
  ])("a bad --out, before %s does anything", (...command) =>
    expectRefusal([...command, "--out", join(out, "below.csv")], /Cannot write.*is a file, not a folder/),
  );
});

describe("reports", () => {
  test("keep hostile names as text, in the page and in each figure", () => {
    const figures = readdirSync(at("fit/report-figures"));
    expect(figures.length).toBeGreaterThan(3);
    expect(text("fit/report.html")).toMatch(/&(lt|#60);b(&gt;|&#62;|>)rain/);
    for (const name of ["report.html", ...figures.map((figure) => `report-figures/${figure}`)]) {
      expect(text(`fit/${name}`)).not.toMatch(/<script>alert|<b>rain/);
    }
  });

  test("can be made again from the saved fit, and go when a fit replaces it without one", async () => {
    const page = at("again/report.html");
    expect((await run("report", saved, "--svg", "--out", at("again"))).stdout).toBe(`${page}\n`);
    expect(text("again/report.html") === text("fit/report.html"), "the same page").toBe(true);
    await runJson("fit", data, ...QUICK, "--no-report", "--no-loo", "--out", at("again"));
    expect(readdirSync(at("again"))).toEqual(["fit.json"]);
  });

  test("that fail leave the fit saved", async () => {
    const { code, stderr } = await run("fit", data, ...QUICK, "--map-at", points, "--out", at("kept"));
    expect([code, existsSync(at("kept/fit.json")), existsSync(at("kept/report.html"))]).toEqual([2, true, false]);
    expect(stderr).toMatch(/fit is saved[^]*regular grid/);
  });

  test("of a comparison come with its summary and each point's scores", async () => {
    const flags = ["--value", "<b>rain", "--field", "exact", "--engine", "laplace", "--models", "pc,isotropic"];
    const summary = await runJson("compare", data, ...flags, "--out", at("compared"));
    expect(JSON.parse(text("compared/compare.json"))).toEqual(summary);
    const { columns, cells } = await readTableFile(at("compared/compare.csv"));
    const total = cells[columns.indexOf("isotropic_crps")].reduce((sum: number, cell) => sum + Number(cell), 0);
    expectClose(total / 40, summary.models[1].scores.crps, 1e-12);
    expect(text("compared/compare.html")).toContain("isotropic");
  });
});
