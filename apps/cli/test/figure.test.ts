import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { demoData } from "anisofield";
import { beforeAll, expect, test } from "vitest";
import { scratchFolder } from "#testing";
import { run, runJson } from "./cli";

const folder = scratchFolder();
const at = (name: string): string => join(folder, name);
const text = (name: string): string => readFileSync(at(name), "utf8");
const lines = demoData()
  .rows.slice(0, 30)
  .map(({ x, y, rainfall }) => `${4 + x / 30},${58 + y / 40},${rainfall}`);
const FIT = [
  "fit",
  at("rain.csv"),
  ..."--value rain --transform log --field exact --engine laplace --threads 1".split(" "),
];
const FIXED = ["--fixed", "range=60,v1=0.3,v2=0,noise=0.03"];
const GRID = ["predict", folder, "--grid", "--cell", "20", "--threads", "1"];
let printed: string;

/** The ticks of the colour ramp, with their places along it. */
const ramp = (svg: string): string[] =>
  Array.from(svg.matchAll(/<text x="([\d.]+)" y="47"[^>]*>([^<]+)/g), ([, x, tick]) => `${tick} at ${x}`);

beforeAll(async () => {
  writeFileSync(at("rain.csv"), ["lon,lat,rain", ...lines].join("\n"));
  printed = (await run(...FIT, ...FIXED, "--unit", "mm", "--out", folder, "--no-report")).stdout;
});

test("the terminal lists passed checks and the covariance matrix only with --verbose", async () => {
  const { stdout } = await run(...FIT, ...FIXED, "--verbose");
  for (const detail of [/^ {2}ok /m, /mean and covariance/])
    expect([detail.test(printed), detail.test(stdout)]).toEqual([false, true]);
  expect(printed).toContain(JSON.parse(text("fit.json")).summary.vgm);
});

test("a figure has a title, the unit, a graticule and the colours of the report's map", async () => {
  const { files } = await runJson(...GRID, "--exceed", "900", "--figure", at("map.svg"));
  expect(files).toEqual(["map.svg", "map_sd.svg", "map_exceed_900.svg"].map(at));
  for (const words of ["Predicted rain</text>", "rain (mm), log scale", "59°N"])
    expect(text("map.svg")).toContain(words);
  await runJson("report", folder, "--svg", "--exceed", "900", "--threads", "1", "--unit", "litres");
  expect(text("report-figures/map-exceed-900.svg")).toContain("Probability that rain is above 900 litres");
  expect(ramp(text("map.svg")).length).toBeGreaterThan(1);
  expect(ramp(text("map.svg"))).toEqual(ramp(text("report-figures/map-mean.svg")));
});

test("scattered points make a PNG of dots", async () => {
  await runJson(
    "predict",
    folder,
    "--at",
    at("rain.csv"),
    "--layers",
    "upper",
    "--figure",
    at("dots.png"),
    "--threads",
    "1",
  );
  const png = readFileSync(at("dots.png"));
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 1776]);
});

test.each([
  [["--figure", at("map.pdf")], /--figure with \.png or \.svg/],
  [["--unit", "mm"], /--unit labels a figure/],
  [["--figure", at("same.png"), "--out", at("same.png")], /same file/],
])("%j is refused", async (flags, message) => {
  const { code, stderr } = await run(...GRID, ...flags);
  expect(stderr).toMatch(message);
  expect([code, existsSync(at("same.png"))]).toEqual([2, false]);
});
