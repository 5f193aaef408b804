import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { fitOptions } from "@anisofield/core/options";
import { demoData } from "anisofield";
import { expect, test } from "vitest";
import { describeWith } from "#testing";
import { DIST, drop, open, press, servePage, textOf } from "./browser";
import { workbook } from "./workbook";

const rows = demoData()
  .rows.slice(0, 12)
  .map(({ x, y, rainfall }) => [x, y, rainfall]);
const csv = (header: string, body: unknown[][] = rows): string =>
  [header, ...body.map((row) => row.join(","))].join("\n");

test("the first script, which is all that a map needs, is under 500 kB with gzip", () => {
  const scripts = readdirSync(join(DIST, "assets")).filter((name) => name.endsWith(".js"));
  expect(scripts).toHaveLength(1);
  expect(gzipSync(readFileSync(join(DIST, "assets", scripts[0]))).length).toBeLessThan(500_000);
});

describeWith("chromium", "the page, offline", () => {
  const visit = servePage();

  test("a bad file gets its cause and its remedy, which links to the control that fixes it", async () => {
    const page = await visit();
    await open(page, "paper.pdf", "%PDF-1.7");
    expect(await page.getByRole("alert").innerText()).toMatch(/paper\.pdf is a binary file.*Save the table as CSV/s);

    await open(page, "typo.csv", csv("x,y,rain", [...rows, [1, 2, "12..5"]]));
    const alert = page.getByRole("alert").filter({ hasText: 'row 14: "12..5" in column "rain" is not a number' });
    await alert.getByRole("button", { name: "Missing values" }).click();
    await page.keyboard.type("12..5");
    await page.keyboard.press("Tab");
    await page.getByText("13 rows, of which 12 are used").waitFor();
    expect(await page.getByRole("alert").count()).toBe(0);

    await page.getByLabel("The ratio of its long axis").fill("0.5");
    expect(await page.getByRole("alert").innerText()).toContain("Ratio above cannot be 0.5");
    expect(await page.locator("form").innerText()).not.toContain("--");
    await press(page, "Restore the defaults");
    await page.getByRole("alert").waitFor({ state: "detached" });
  });

  test("every option that shapes a fit has a control, which shows its default", async () => {
    const page = await visit();
    await open(page, "rain.csv", csv("x,y,rain"));
    const seen = new Set<string>();
    async function look(control: string): Promise<void> {
      await page.locator(`#option-${control}`).waitFor({ state: "attached" });
      for (const id of await page.$$eval("form [id^=option-]", (all) => all.map(({ id }) => id))) seen.add(id);
    }
    // Some controls appear only with another choice.
    await page.getByRole("group", { name: "Covariates" }).getByLabel("x").check();
    for (const summary of await page.locator("form summary").all()) await summary.click();
    await page.locator("#option-vary").getByLabel("Range").check();
    await look("varyOrder");
    await page.locator("#option-time").selectOption("y");
    await page.locator("#option-maxEdge").fill("10");
    await page.locator("#option-scales").fill("2");
    await look("prior2");
    for (const [kind, control] of [
      ["binomial", "trials"],
      ["poisson", "exposure"],
    ]) {
      await page.getByLabel("Kind of value").selectOption(kind);
      await look(control);
    }
    const declared = fitOptions().options.filter(({ shapesFit }) => shapesFit);
    expect(declared.map(({ name }) => name).filter((name) => !seen.has(`option-${name}`))).toEqual([]);
    expect(await page.getByLabel("Seed").getAttribute("placeholder")).toBe("1");
    expect(await page.locator("#option-prior option:checked").innerText()).toBe("Penalized complexity");
  });

  test("text that only looks like a flag stays text", async () => {
    const page = await visit();
    await open(page, "odd.csv", csv("x,y,rain", [...rows, [1, 2, "see --seed 4"]]));
    const alert = page.getByRole("alert");
    expect(await alert.innerText()).toContain('"see --seed 4" in column "rain"');
    expect(await alert.getByRole("button").allInnerTexts()).toEqual([expect.stringMatching(/^Missing values/)]);
  });

  test("a missing value with a decimal comma is one number, and the zeros stay", async () => {
    const page = await visit();
    const lines = [...rows, [1, 2, 0], [3, 4, "-9999.0"]].map((row) => row.join(";").replaceAll(".", ","));
    await open(page, "regen.csv", ["x;y;rain", ...lines].join("\n"));
    await page.getByText("How the file is read").click();
    await page.getByLabel("Missing values").fill("-9999,0");
    await page.keyboard.press("Tab");
    expect(await page.getByText("14 rows, of which").innerText()).toContain("13 are used");
  });

  test("the sheets of a dropped workbook, an EPSG code, GeoJSON and a code page need nothing more from the network", async () => {
    const page = await visit();
    const depths = [["x", "y", "depth"], ...rows];
    await drop(page, { "gauges.xlsx": workbook({ May: depths, June: depths.slice(0, -1) }) });
    await page.getByText("12 rows.").waitFor();
    await page.getByLabel("Sheet").selectOption("June");
    await page.getByText("11 rows.").waitFor();
    expect(await page.getByLabel("Value", { exact: true }).inputValue()).toBe("depth");
    await page.getByText("How the file is read").click();
    await page.getByLabel("Reference system").fill("EPSG:2263");
    await page.keyboard.press("Tab");
    await page.getByText(/unlikely to be below.*ft/).waitFor();

    const features = rows.map(([x, y, rain]) => ({
      ...{ type: "Feature", properties: { rain } },
      geometry: { type: "Point", coordinates: [8 + x / 100, 46 + y / 100] },
    }));
    await open(page, "points.geojson", JSON.stringify({ type: "FeatureCollection", features }));
    await page.getByText("projected stereographically").waitFor();

    // "количество осадков" in windows-1251.
    const name = "\xea\xee\xeb\xe8\xf7\xe5\xf1\xf2\xe2\xee \xee\xf1\xe0\xe4\xea\xee\xe2";
    await open(page, "old.csv", Buffer.from(csv(`x,y,${name}`), "latin1"));
    await page.getByRole("heading", { name: "old.csv" }).waitFor();
    await page.locator("canvas[data-painted]").waitFor();
    expect(await textOf(page, "Data")).toContain("количество осадков");
  });

  test("in the playground, the covariance and the realization stretch along half the angle of v", async () => {
    const page = await visit();
    await page.getByRole("link", { name: "Playground" }).click();
    const plane = page.getByRole("application", { name: "The vector v" });
    /** How much more the colours change from one row to the next than from one column to the next. */
    const grain = (name: string): Promise<number> =>
      page.getByRole("img", { name }).evaluate((canvas: HTMLCanvasElement) => {
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d")!;
        copy.drawImage(canvas, 0, 0);
        const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
        const change = (step: number): number =>
          data.reduce((sum, byte, k) => sum + Math.abs((data[k + step] ?? byte) - byte), 0);
        return change(4 * canvas.width) / change(4);
      });
    const patiently = { timeout: 30_000 };

    const { width } = (await plane.boundingBox())!;
    await plane.click({ position: { x: 0.85 * width, y: width / 2 } });
    for (const name of ["The covariance", "A realization"])
      await expect.poll(() => grain(name), patiently).toBeGreaterThan(2);
    await press(page, "Make it isotropic");
    for (let step = 0; step < 16; step++) await plane.press("ArrowLeft");
    await page.getByLabel("Range:").fill("20");
    for (const name of ["The covariance", "A realization"])
      await expect.poll(() => grain(name), patiently).toBeLessThan(0.5);
    // 20 e^(±0.8), and e^1.6.
    expect(await page.getByRole("status").innerText()).toBe(
      "The range is 45 along the axis at 0° from north, and 9 across it: a ratio of 5.",
    );
  });
});
