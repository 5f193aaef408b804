import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readGeoTiff, sampleRaster } from "@anisofield/io";
import { compare, demoData, describeFit, fit, formatNumber, report, type Fit } from "anisofield";
import { unzipSync } from "fflate";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { describeWith, expectClose, scratchFolder } from "#testing";
import {
  choose,
  csvOf,
  useQuickModel,
  withoutReport,
  coarseMap,
  enter,
  copiedCommands,
  download,
  mapIs,
  open,
  press,
  runCommands,
  servePage,
  textOf,
} from "./browser";

// Chromium and Node differ in the last bit of exp and log, for a tenth of their arguments. Finite differences magnify
// that to 4e-8 in the Swiss mode and up to 3e-6 in a draw. Averages over the draws stay far below this tolerance; the
// end of an interval rests on two draws, and comes close to it.
const ACROSS_ENGINES = 1e-6;
// k-hat comes from the gaps between the few largest weights, which magnify the draws' error once more. In Node alone,
// flipping those last bits moves it by up to 1e-5. It is read to two decimals, against 0.7.
const PARETO_K_ACROSS_ENGINES = 1e-4;

const FEW = demoData()
  .rows.slice(0, 30)
  .map(({ x, y, rainfall }) => ({ x, y, rainfall }));

function readCsv(bytes: Buffer): { header: string; columns: number[][] } {
  const [header, ...lines] = bytes.toString().trim().split(/\r?\n/);
  const rows = lines.map((line) => line.split(",").map(Number));
  return { header, columns: rows[0].map((_, k) => rows.map((row) => row[k])) };
}

function expectSameFit({ summary }: Fit, { summary: wanted }: Fit): void {
  const numbers = ({ parameters, coefficients, logLikelihood, logEvidence, loo }: Fit["summary"]): number[] => [
    ...Object.values(parameters).flatMap(({ map, median, lower, upper }) => [map, median, lower, upper]),
    ...Object.values(coefficients).flatMap(({ mean, sd }) => [mean, sd]),
    ...[logLikelihood, logEvidence!, loo!.rmse, loo!.crps],
  ];
  expect([summary.model, summary.mesh?.vertices]).toEqual([wanted.model, wanted.mesh?.vertices]);
  expectClose(numbers(summary), numbers(wanted), ACROSS_ENGINES, 1);
}

function expectSameCsv(got: Buffer, wanted: Buffer): void {
  const [a, b] = [got, wanted].map(readCsv);
  expect(a.header).toBe(b.header);
  a.header.split(",").forEach((name, k) => {
    const tolerance = name === "pareto_k" ? PARETO_K_ACROSS_ENGINES : ACROSS_ENGINES;
    expectClose(a.columns[k], b.columns[k], tolerance, Math.max(...b.columns[k], 1));
  });
}

const overflow = (page: Page): Promise<number> =>
  page.evaluate(() => document.documentElement.scrollWidth - innerWidth);

describeWith("chromium", "an analysis in the page, offline", () => {
  const visit = servePage();

  test("a number of neighbours in the form gives the library's fit, and its map", async () => {
    const page = await visit();
    await open(page, "rain.csv", csvOf(FEW));
    await page.getByText("Mesh and computation").click();
    await page.getByLabel("Neighbours", { exact: true }).fill("12");
    await page.getByLabel("Engine").selectOption("laplace");
    await press(page, "Fit");
    await coarseMap(page);
    expect(await copiedCommands(page)).toContain("--neighbours 12");
    const saved: Fit = JSON.parse((await download(page, "fit.json")).toString());
    const wanted = await fit(FEW, { value: "rainfall", neighbours: 12, engine: "laplace" });
    expect(saved.model.neighbours?.count).toBe(12);
    expectClose(saved.posterior.mode, wanted.posterior.mode, 1e-4, 1);
  });

  test("the simulated example is fitted by keyboard at phone width, after a cancel, and its truth is found", async () => {
    const page = await visit({ width: 375 });
    await page.getByRole("button", { name: "simulated rain gauges" }).press("Enter");
    await page.getByRole("button", { name: "Fit", exact: true }).press("Enter");
    await mapIs(page, "quick");
    expect(await textOf(page, "Finding")).toContain("Quick answer");
    await page.getByRole("button", { name: "Cancel" }).press("Enter");
    await page.getByText("The fit was cancelled").waitFor();
    expect(await page.getByRole("progressbar").count()).toBe(0);

    await useQuickModel(page);
    await enter(page, "Cell size", "8");
    await page.getByRole("button", { name: "Fit again" }).press("Enter");
    await page.getByText("Gaussian posterior").waitFor();
    const { parameters } = (JSON.parse(String(await download(page, "fit.json"))) as Fit).summary;
    for (const name of ["range", "ratio", "azimuth"]) {
      expect(demoData().truth[name]).toBeGreaterThan(parameters[name].lower);
      expect(demoData().truth[name]).toBeLessThan(parameters[name].upper);
    }
    expect(await overflow(page)).toBe(0);
    const unlabelled = await page.$$eval("input, select", (controls) =>
      (controls as HTMLInputElement[])
        .filter((each) => !each.labels?.length && !each.ariaLabel)
        .map((each) => each.outerHTML),
    );
    expect(unlabelled).toEqual([]);
  });

  const folder = scratchFolder();
  const [value, slope] = ["<img src=x onerror=alert(1)>", "it's <b>, or so"];
  const rows = demoData()
    .rows.slice(0, 40)
    .map(({ x, y, rainfall }) => ({ x, y, [slope]: y / 4, [value]: rainfall }));
  const european = (records: Record<string, number>[]): string =>
    [Object.keys(records[0]), ...records.map((row) => Object.values(row).map((cell) => String(cell).replace(".", ",")))]
      .map((cells) => cells.join(";"))
      .join("\r\n");

  test("a semicolon, decimal-comma file with tags for names gives the clean data's fit, map, reports and comparison", async () => {
    const page = await visit();
    const cells = Array.from({ length: 108 }, (_, k) => ({ x: 5 + 10 * (k % 12), y: 5 + 10 * Math.floor(k / 12) }));
    const files = {
      "my rain.csv": european(rows),
      "grid.csv": european(cells.map((cell) => ({ ...cell, [slope]: cell.y / 4 }))),
    };
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    await open(page, "my rain.csv", files["my rain.csv"]);
    await page.getByRole("checkbox", { name: slope }).check();
    await page.getByLabel("Transform").selectOption("log");
    await page.getByLabel("The range of the correlation").fill("4");
    await page.getByLabel("is a chance of").fill("10");
    await page.getByRole("img", { name: "The prior of the range" }).getByText("10%").waitFor();
    await useQuickModel(page);
    await page.getByLabel("Draws", { exact: true }).fill("50");
    await press(page, "Fit");
    await page.getByText("Gaussian posterior").waitFor();
    await page.getByText(`a map of the field alone, on the log scale: not ${value} itself`).waitFor();

    await choose(page, "Add a grid table", "grid.csv", files["grid.csv"]);
    await mapIs(page, "full");
    expect(await textOf(page, "Finding")).toContain(`Mean of ${value}`);
    expect(await page.locator("img, main b:empty").count()).toBe(0);
    const options = {
      value,
      covariates: [slope],
      transform: "log",
      rangeBelow: 4,
      tail: 0.1,
      field: "exact",
      engine: "laplace",
      draws: 50,
    } as const;
    const saved: Fit = JSON.parse(String(await download(page, "fit.json")));
    expectSameFit(saved, await fit(rows, options));

    await page.getByLabel("Exceedance").check();
    await page.getByLabel("Exact value").fill("912.5");
    await page.keyboard.press("Enter");
    await page.getByText(`Probability that ${value} is above 912.5`).waitFor();
    await runCommands(folder, withoutReport(await copiedCommands(page)));
    expectSameFit(saved, JSON.parse(readFileSync(join(folder, "result/fit.json"), "utf8")));
    const [header, wanted] = [await download(page, "Map as CSV"), readFileSync(join(folder, "map.csv"))].map(
      (csv) => String(csv).split("\n")[0],
    );
    expect(header).toBe(wanted);
    expect(header).toContain("exceed_912.5,sample_1");

    const mapAt = cells.map((cell) => ({ ...cell, [slope]: cell.y / 4 }));
    expect(String(await download(page, "Report"))).toBe((await report(saved, { mapAt })).html);
    await press(page, "Compare with the isotropic model");
    const comparison = await compare(rows, { ...options, models: ["pc", "isotropic"] });
    await page.getByText(comparison.summary.verdict).waitFor();
    const figures = (html: string): string[] | null => html.match(/<svg.*?<\/svg>/gs);
    expect(figures(String(await download(page, "Download the comparison")))).toEqual(
      figures((await report(comparison)).html),
    );
  });

  test("a fit.json of the command line opens, and its map in degrees tells the values that it saves", async () => {
    const inDegrees = rows.map(
      (row) => `${((179.6 + row.x / 100 + 180) % 360) - 180},${-17 + row.y / 100},${row[value]}`,
    );
    writeFileSync(join(folder, "fiji.csv"), ["lon,lat,rain", ...inDegrees].join("\n"));
    await runCommands(
      folder,
      "anisofield fit fiji.csv --value rain --max-edge 15 --fixed range=30,ratio=2,azimuth=60,sigma=120,noise=25 --no-report --out fiji",
    );
    const text = readFileSync(join(folder, "fiji/fit.json"), "utf8");
    const page = await visit();
    await open(page, "fit.json", text.slice(0, 500));
    expect(await page.getByRole("alert").innerText()).toContain("fit.json is truncated");
    await open(page, "saved.json", text);
    await coarseMap(page, 2);
    expect(await textOf(page, "Finding")).toContain(describeFit(JSON.parse(text).summary).headline);

    const rasters = unzipSync(await download(page, "Rasters"));
    const [mean, sd] = await Promise.all(["map.tif", "map_sd.tif"].map((name) => readGeoTiff(rasters[name])));
    const canvas = page.getByRole("application", { name: "The map" });
    const read = async (): Promise<number[]> => (await page.locator(".readout b").allInnerTexts()).map(Number);
    await canvas.hover({ position: { x: 380, y: 210 } });
    const before = await read();
    await page.mouse.down();
    await canvas.hover({ position: { x: 420, y: 260 } });
    await page.mouse.up();
    await page.mouse.wheel(0, -100);
    expect((await read()).slice(2, 4)).toEqual(before.slice(2, 4));

    // Deep in one cell, the rounding of the coordinates cannot reach the next.
    for (const key of ["0", "ArrowLeft", "ArrowUp", ..."++++++++++"]) await canvas.press(key);
    const [longitude, latitude, shownMean, shownSd] = await read();
    expect(180 - Math.abs(longitude)).toBeLessThan(1);
    const at = Float64Array.of((longitude + 360) % 360, latitude);
    expectClose([shownMean, shownSd], [sampleRaster(mean, at)[0], sampleRaster(sd, at)[0]], 5e-3);

    const pictures = new Set<string>();
    await canvas.press("0");
    for (const layer of ["Uncertainty", "Simulation", "Mesh", "Mean", "Exceedance"]) {
      await page.getByRole("radio", { name: layer }).check();
      pictures.add(await canvas.evaluate((element: HTMLCanvasElement) => element.toDataURL()));
    }
    await page.getByRole("slider", { name: "Threshold" }).press("ArrowRight");
    pictures.add(await canvas.evaluate((element: HTMLCanvasElement) => element.toDataURL()));
    expect(pictures.size).toBe(6);

    const square = [
      [179.7, -16.8],
      [179.95, -16.8],
      [179.95, -16.5],
      [179.7, -16.5],
      [179.7, -16.8],
    ];
    await choose(
      page,
      "Clip to a boundary",
      "square.geojson",
      JSON.stringify({ type: "Polygon", coordinates: [square] }),
    );
    await page.getByText("square.geojson", { exact: true }).waitFor();
    await mapIs(page, "full");
    const [longitudes] = readCsv(await download(page, "Map as CSV")).columns;
    // The outermost centres lie within a cell of the boundary's sides.
    const half = (longitudes[1] - longitudes[0]) / 2;
    expectClose([Math.min(...longitudes), Math.max(...longitudes)], [179.7 + half, 179.95 - half], half / 180);
  });

  test("a sampled fit on a mesh, and its map, are those of the commands that the page gives", async () => {
    const page = await visit();
    writeFileSync(join(folder, "few.csv"), csvOf(FEW));
    await open(page, "few.csv", csvOf(FEW));
    await page.getByText("Mesh and computation").click();
    await page.getByLabel("Longest edge", { exact: true }).fill("20");
    await page.getByLabel("Draws", { exact: true }).fill("200");
    await press(page, "Fit");
    await enter(page, "Draws for the map", "20");
    await coarseMap(page);
    const commands = await copiedCommands(page);
    expect(commands).toMatch(
      /^anisofield fit few.csv --value rainfall --x x --y y --max-edge 20 --draws 200 --out result\nanisofield predict result --grid --cell 8 --draws 20 /,
    );
    await runCommands(folder, withoutReport(commands));

    const wanted: Fit = JSON.parse(readFileSync(join(folder, "result/fit.json"), "utf8"));
    expectSameFit(JSON.parse(String(await download(page, "fit.json"))), wanted);
    expectSameCsv(await download(page, "Map as CSV"), readFileSync(join(folder, "map.csv")));
    expectSameCsv(await download(page, "Leave-one-out"), readFileSync(join(folder, "result/loo.csv")));
    expect(await textOf(page, "Finding")).toContain(describeFit(wanted.summary).details[0]);
    const { median, lower, upper } = wanted.summary.parameters.ratio;
    expect(await textOf(page, "Estimates")).toContain(
      `Ratio of the axes\t${formatNumber(median)}\t${formatNumber(lower)} to ${formatNumber(upper)}`,
    );
  });
});
