import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatGeoTiff } from "@anisofield/io";
import { demoData, type Fit } from "anisofield";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { describeWith, expectClose, scratchFolder } from "#testing";
import { coarseMap, copiedCommands, csvOf, download, drop, mapIs, open, press } from "./browser";
import { runCommands, servePage, useQuickModel, withoutReport } from "./browser";

const rows = demoData()
  .rows.slice(0, 25)
  .map(({ x, y, rainfall }) => ({ x, y, rainfall }));

const triangle = (west: number, side: number): object => ({
  type: "Polygon",
  coordinates: [
    [
      [west, 10 + side],
      [west, 10],
      [west + side, 10],
    ],
  ],
});
const DEGREES = { type: "name", properties: { name: "EPSG:4326" } };

/** Cells of 10 by 10, which cover the data. */
const GRID = { west: 0, north: 100, columns: 13, rows: 10, cellWidth: 10, cellHeight: 10 };
const cells = Array.from({ length: 130 }, (_, k) => ({ x: 5 + 10 * (k % 13), y: 95 - 10 * Math.floor(k / 13) }));
const heightAt = ({ x, y }: { x: number; y: number }): number => Math.floor(x / 10) * 3 + (Math.floor(y / 10) % 4);

async function mapColumn(page: Page, name: string): Promise<number[]> {
  await mapIs(page, "full");
  return columnOf(String(await download(page, "Map as CSV")), name);
}

function columnOf(csv: string, name: string): number[] {
  const [header, ...lines] = csv.trim().split(/\r?\n/);
  return lines.map((line) => Number(line.split(",")[header.split(",").indexOf(name)]));
}

describeWith("chromium", "files that are dropped on the page", () => {
  const visit = servePage();
  const folder = scratchFolder();

  test("a coast goes to the finished fit, which nothing replaces without asking", async () => {
    const page = await visit();
    await open(page, "rain.csv", csvOf(rows));
    await useQuickModel(page);
    await press(page, "Fit");
    await coarseMap(page);
    const fitted = String(await download(page, "fit.json"));
    expect(Math.min(...(await mapColumn(page, "x")))).toBeLessThan(40);

    await drop(page, { "coast.geojson": JSON.stringify(triangle(100, 190)) });
    await page.getByRole("button", { name: "Remove coast.geojson" }).waitFor();
    expect(Math.min(...(await mapColumn(page, "x")))).toBeGreaterThanOrEqual(100);

    // A boundary in degrees does not suit this fit, so the map goes back to the last one.
    await drop(page, { "wrong.geojson": JSON.stringify({ ...triangle(0, 20), crs: DEGREES }) });
    await page.getByRole("alert").getByText("wrong.geojson is in longitude and latitude").waitFor();
    await page.getByRole("button", { name: "Remove coast.geojson" }).waitFor();

    for (const [name, content] of Object.entries({ "more.csv": csvOf(rows), "fit.json": fitted, "a.pdf": "%PDF" })) {
      await drop(page, { [name]: content });
      await page
        .getByRole("dialog", { name: `Replace the present fit with ${name}?` })
        .getByRole("button", { name: "Cancel" })
        .click();
    }
    const asked = page.waitForEvent("dialog");
    await page.evaluate(() => void setTimeout(() => location.reload()));
    expect((await asked).type()).toBe("beforeunload");
    await (await asked).dismiss();

    await page.getByLabel("Same range in every direction").check();
    await press(page, "Fit");
    await press(page, "Go back to it");
    await page.getByText("The settings above are not those of this fit").waitFor();
    expect(String(await download(page, "fit.json"))).toBe(fitted);

    await drop(page, { "more.csv": csvOf(rows.slice(0, 20)) });
    await press(page, "Open it and discard the fit");
    await page.getByText("20 rows.").waitFor();
  });

  test("a raster is a covariate of the fit and its map, and a grid or another raster can take its place", async () => {
    const page = await visit();
    const tiff = await formatGeoTiff({ grid: GRID, values: Float64Array.from(cells, heightAt), crs: null });
    const files = { "height.tif": tiff, "rain.csv": csvOf(rows) };
    await drop(page, files);
    await page
      .getByRole("group", { name: "Covariates" })
      .getByRole("checkbox", { name: "height", checked: true })
      .waitFor();
    await useQuickModel(page);
    await press(page, "Fit");
    await coarseMap(page);
    const saved = String(await download(page, "fit.json"));
    expect((JSON.parse(saved) as Fit).data.covariates).toMatchObject([{ name: "height", values: rows.map(heightAt) }]);
    const means = await mapColumn(page, "mean");
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    await runCommands(folder, withoutReport(await copiedCommands(page)));
    expectClose(means, columnOf(readFileSync(join(folder, "map.csv"), "utf8"), "mean"), 1e-6);

    // An opened fit comes without its rasters.
    await drop(page, { "fit.json": saved });
    await press(page, "Open it and discard the fit");
    await page.getByText("a map of the field alone").waitFor();
    await drop(page, { "cells.csv": csvOf(cells.map((cell) => ({ ...cell, height: heightAt(cell) }))) });
    await page.getByRole("button", { name: "Remove cells.csv" }).waitFor();
    const fromTable = await mapColumn(page, "mean");
    expect(fromTable).toHaveLength(cells.length);

    const higher = cells.map((cell) => heightAt(cell) + 1).join(" ");
    await drop(page, { "dem.asc": `ncols 13\nnrows 10\nxllcorner 0\nyllcorner 0\ncellsize 10\n${higher}\n` });
    await page.getByRole("dialog", { name: "What does dem.asc hold?" }).getByText("height").click();
    await page.getByRole("button", { name: "Remove height: dem.asc" }).waitFor();
    // One unit more of the covariate adds its coefficient, up to the error of averaging over other draws.
    const { mean, sd } = (JSON.parse(saved) as Fit).summary.coefficients.height;
    const raised = await mapColumn(page, "mean");
    expectClose([raised[60] - fromTable[60]], [mean], 0.1, sd);
    expectClose([raised[0] - fromTable[0]], [raised[60] - fromTable[60]], 1e-4);
  });
});
