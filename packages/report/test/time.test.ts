import { expectClose } from "#testing";
import { report, type Fit } from "anisofield";
import { beforeAll, expect, test } from "vitest";
import { fitReport } from "../src";
import { quickFit, slopeMap } from "./cases";

const YEARS = [2011, 2013, 2015];
const rows = YEARS.flatMap((year, t) =>
  Array.from({ length: 12 }, (_, k) => {
    const [x, y] = [200 + 10 * (k % 4), 200 + 10 * (k >> 2)];
    return { x, y, year, rainfall: 20 + 10 * t + Math.sin(x / 9 + y / 7 + 2 * t) };
  }),
);
const mapAt = rows.slice(0, 12).map(({ x, y }) => ({ x, y }));
const texts = (svg: string): string[] => Array.from(svg.matchAll(/>([^<>]+)<\/text>/g), ([, text]) => text);

let fitted: Fit;
beforeAll(async () => {
  const fixed = { range: 20, v1: 0, v2: 0, sigma: 2, sigma_time: 10, noise: 0.1 };
  fitted = await quickFit(rows, { time: "year", stationEffect: "no", fixed, loo: false });
});

test("each year has a small map, and a dot at the average of its values", async () => {
  const { figures } = await report(fitted, { mapAt });
  const [maps, chart] = ["map-times", "average-by-time"].map((name) => figures.find((each) => each.name === name)!.svg);
  expect(figures[0].title).toBe("Predicted rainfall, 2015");
  expect(maps.match(/<image/g)?.length).toBeGreaterThanOrEqual(YEARS.length);
  for (const svg of [maps, chart])
    expect(texts(svg).filter((text) => /^20\d\d$/.test(text))).toEqual(YEARS.map(String));

  // The cells are the stations and the noise is slight, so the averages are those of the data.
  const means = YEARS.map((year) => rows.reduce((sum, row) => sum + (row.year === year ? row.rainfall / 12 : 0), 0));
  const heights = Array.from(chart.matchAll(/<circle[^>]* cy="([\d.]+)"/g), ([, cy]) => Number(cy));
  const share = ([first, second, third]: number[]): number => (second - first) / (third - first);
  expectClose(share(heights), share(means), 0.005);
  expect(heights[2]).toBeLessThan(heights[0]);
});

test("maps of the field alone have no total, and the report says how to get one", async () => {
  const { grid, mean } = slopeMap();
  const { html, figures } = await fitReport(fitted, {
    series: { grid, fieldOnly: true, maps: YEARS.map((time) => ({ time, mean })) },
  });
  expect(figures.map(({ name }) => name).filter((name) => name.includes("time"))).toEqual(["map-times"]);
  expect(html).toContain("A total by time needs the covariates on a grid");
});

test("the density of a correlation runs from 0 to 1, and no further", async () => {
  const { posterior } = fitted;
  const flat = { ...posterior, draws: posterior.priorDraws, weights: posterior.priorDraws.map(() => 1) };
  const { figures } = await fitReport({ ...fitted, posterior: flat });
  const { svg } = figures.find(({ name }) => name === "posterior-persistence")!;
  const tick = (label: string): number => Number(new RegExp(`translate\\(([\\d.]+),[^>]*>${label}<`).exec(svg)?.[1]);
  const curve = /aria-label="line".*?d="M(.*?)"/.exec(svg)![1].split("L").map(parseFloat);
  expectClose([curve[0], curve.at(-1)!], [tick("0"), tick("1")], 1e-3);
});
