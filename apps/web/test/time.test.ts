import { formatNumber, predict, total, type Fit } from "anisofield";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { describeWith, expectClose } from "#testing";
import { coarseMap, copiedCommands, csvOf, download, drop, open, press } from "./browser";
import { servePage, textOf, useQuickModel } from "./browser";

/** Sixteen stations in three years. The surface rises to the east, and by 3 in each year. */
const rows = [2001, 2002, 2004].flatMap((year, t) =>
  Array.from({ length: 16 }, (_, k) => {
    const [x, y] = [100 + 10 * (k % 4), 100 + 10 * (k >> 2)];
    return { x, y, year, heat: x / 10 + 3 * t + Math.sin(y / 9 + t) + 0.2 * Math.sin(7 * k + 3 * t) };
  }),
);
const SQUARE = "[[[100,100],[130,100],[130,130],[100,130]]]";

const legendOf = (page: Page): Promise<string> => page.locator(".map-panel .legend").innerText();

describeWith("chromium", "the page, with a model in time", () => {
  const visit = servePage();

  test("the slider shows each time on one colour scale, and the totals are the library's", async () => {
    const page = await visit();
    const content = `{"type": "Polygon", "coordinates": ${SQUARE}}`;
    await open(page, "heat.csv", csvOf(rows));
    await page.getByLabel("Time", { exact: true }).selectOption("year");
    await useQuickModel(page);
    await press(page, "Fit");
    await page.getByLabel("Cell size").waitFor();
    await drop(page, { "square.geojson": content });
    await page.getByRole("button", { name: "Remove square.geojson" }).waitFor();
    await coarseMap(page, 10);
    expect(await copiedCommands(page)).toContain("--time year");
    const saved: Fit = JSON.parse(String(await download(page, "fit.json")));

    const legend = await legendOf(page);
    const map = page.getByRole("application", { name: "The map" });
    for (const [place, year] of [2001, 2002, 2004].entries()) {
      await page.getByRole("slider", { name: "Time on the map" }).fill(String(place));
      await page.getByText(`year ${year}`).waitFor();
      await map.press("0");
      const [x, y, mean] = (await page.locator(".map-panel .readout b").allInnerTexts()).map(Number);
      const cells = await predict(saved, { cell: 10, boundary: { content }, times: year });
      const distances = cells.mean.map((_, i) => Math.hypot(cells.points[2 * i] - x, cells.points[2 * i + 1] - y));
      expectClose([mean], [cells.mean[distances.indexOf(Math.min(...distances))]], 5e-3);
      expect(await legendOf(page)).toBe(legend);
    }

    await page.getByLabel("Threshold for the area").fill("14");
    await press(page, "Compute the totals");
    await page.getByRole("img", { name: "Area below 14" }).waitFor();
    const { totals } = await total(saved, { regions: { content }, cell: 10, exceed: 14, below: 14 });
    const shown = await textOf(page, "Totals");
    for (const { time, below } of totals) expect(shown).toContain(`${time}\t${formatNumber(below![0].mean)}\t`);
  });
});
