import { describeWith, expectClose, findProgram, scratchFolder } from "#testing";
import { compare, describeFit, type Fit } from "anisofield";
import { build } from "esbuild";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium, type Browser, type Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { comparisonReport, fitReport, rasterFigure, type Report } from "../src";
import { CASES, enlarge, HELD, HOSTILE, quickFit, rows, slopeMap, truth } from "./cases";

const PHONE = { width: 375, height: 700 };

const fits = new Map<string, Promise<Fit>>();
const fitOf = (name: string): Promise<Fit> => fits.get(name) ?? fits.set(name, CASES[name]()).get(name)!;
const names = ({ figures }: Report): string => figures.map(({ name }) => name).join(" ");
const htmlOf = async (...given: Parameters<typeof fitReport>): Promise<string> => (await fitReport(...given)).html;
const withoutImages = (html: string): string => html.replace(/base64,[\w+/=]+/g, "");

test("a fit gets its figures in reading order", async () => {
  expect(names(await fitReport(await fitOf("ordinary"), { map: slopeMap() }))).toBe(
    "map-mean ellipse data map-sd variogram covariance posterior-range posterior-ratio posterior-azimuth posterior-sigma " +
      "posterior-noise v-plane loo-predictions loo-calibration loo-residuals",
  );
});

test("what was not estimated gets no posterior", async () => {
  expect(names(await fitReport(await fitOf("isotropic")))).toBe(
    "data ellipse variogram covariance posterior-range posterior-sigma posterior-noise",
  );
  expect(names(await fitReport(await fitOf("everything held, on a mesh")))).toBe(
    "data ellipse variogram covariance loo-predictions loo-calibration loo-residuals mesh",
  );
});

test("a map of the field alone says so, and names the covariates that it lacks", async () => {
  const html = await htmlOf(await fitOf("hostile names and a logarithm"), { map: slopeMap(24, true) });
  expect(html).toMatch(/This is not a map of .* give the covariates \(.*__proto__.*\) on a grid: .*--map-at/);
});

test("only a report with true values says that its data is simulated", async () => {
  expect(await htmlOf(await fitOf("ordinary"), { truth })).toContain("This data is simulated");
  expect(await htmlOf(await fitOf("ordinary"))).not.toContain("simulated");
});

test("a narrow interval far from zero keeps the digits that tell its ends apart", async () => {
  const fitted = await fitOf("isotropic");
  const coefficients = { "(intercept)": { mean: 1013.25, sd: 0.1, lower: 1013.05, upper: 1013.45 } };
  expect(await htmlOf({ ...fitted, summary: { ...fitted.summary, coefficients } })).toMatch(/1,013\.\d+ to 1,013\.\d+/);
});

test("100,000 points and 250,000 vertices make a file of under 4 MB", async () => {
  const large = enlarge(await fitOf("everything held, on a mesh"), 500, 100_000);
  const html = await htmlOf(large, { map: slopeMap(500) });
  expect(html.length).toBeLessThan(4e6);
  expect(html).toContain('data-name="mesh-detail"');
});

describeWith("chromium", "in Chromium", () => {
  const folder = scratchFolder();
  let browser: Browser;
  let tab: Page;
  let complaints: string[] = [];
  let opened = 0;

  beforeAll(async () => {
    const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
    browser = await chromium.launch({ executablePath: findProgram("chromium"), args });
    tab = await browser.newPage({ viewport: PHONE });
    tab.on("console", (message) => complaints.push(message.text()));
    tab.on("pageerror", (error) => complaints.push(error.message));
    tab.on("request", (request) => {
      if (!request.isNavigationRequest() && !request.url().startsWith("data:")) complaints.push(request.url());
    });
  });
  afterAll(() => browser.close());

  async function open(content: string, extension = "html"): Promise<void> {
    const path = join(folder, `${opened++}.${extension}`);
    writeFileSync(path, content);
    complaints = [];
    await tab.goto(pathToFileURL(path).href);
  }

  async function expectSound(html: string, headline: string): Promise<void> {
    await open(html);
    const found = await tab.evaluate(() => ({
      headline: document.querySelector("h1")?.textContent,
      overflow: document.documentElement.scrollWidth - innerWidth,
      scripts: document.scripts.length,
      malformed: Array.from(document.querySelectorAll<HTMLAnchorElement>("a[download]"))
        .filter(({ href }) => {
          const svg = decodeURIComponent(href.slice(href.indexOf(",") + 1));
          return new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("parsererror");
        })
        .map(({ download }) => download),
    }));
    expect(found).toEqual({ headline: headline.replace("\u0001", "\ufffd"), overflow: 0, scripts: 0, malformed: [] });
    expect(complaints).toEqual([]);
    expect(withoutImages(html).match(/.{0,40}(NaN|Infinity|undefined|⚠).{0,40}/)?.[0]).toBeUndefined();
  }

  test.each(Object.keys(CASES))("the report of a fit fits a phone, with no error and no request: %s", async (name) => {
    const fitted = await fitOf(name);
    const options = name === "ordinary" ? { map: slopeMap(), truth } : {};
    await expectSound(await htmlOf(fitted, options), describeFit(fitted.summary).headline);
  });

  test.each([1280, 390])("at %i px the map is on the first screen, under the warnings", async (width) => {
    const fitted = await fitOf("ordinary");
    const warning = { code: "long", severity: "warning", message: "A long warning. ".repeat(20), remedy: "" } as const;
    const checks = [...fitted.summary.checks, ...new Array(5).fill(warning)];
    await tab.setViewportSize({ width, height: 800 });
    await open(await htmlOf({ ...fitted, summary: { ...fitted.summary, checks } }, { map: slopeMap() }));
    const [alerts, map] = await Promise.all(
      [".alerts", '[data-name="map-mean"] image'].map((selector) => tab.locator(selector).boundingBox()),
    );
    expect(alerts!.y + alerts!.height).toBeLessThan(map!.y);
    expect(map!.y + map!.height).toBeLessThan(800);
    expect(await tab.locator(".notices .ok:visible").count()).toBe(0);
    await tab.locator("summary").click();
    expect(await tab.locator(".notices .ok:visible").count()).toBe(
      checks.filter((each) => each.severity === "ok").length,
    );
    await tab.setViewportSize(PHONE);
  });

  test("the report of a comparison fits a phone too, and maps each difference", async () => {
    const data = rows.map(({ x, y, rainfall }) => ({ x, y, [HOSTILE]: rainfall }));
    const comparison = await compare(data, { value: HOSTILE, field: "exact", engine: "laplace", draws: 200 });
    const report = await comparisonReport(comparison);
    await expectSound(report.html, comparison.summary.verdict);
    expect(names(report)).toContain("map-difference-1-eg map-difference-2-isotropic");
  });

  test("the policy stops a script that a figure brings in", async () => {
    const html = await htmlOf(await fitOf("isotropic"));
    await open(html.replace("<main>", "<main><script>document.title = 'ran'</script>"));
    expect(await tab.title()).not.toBe("ran");
    expect(complaints.join()).toContain("Content Security Policy");
  });

  test("the ellipse on the screen has the ratio and the azimuth of the fit", async () => {
    const { figures } = await fitReport(await quickFit(rows, { fixed: HELD, loo: false }));
    await open(figures.find(({ name }) => name === "ellipse")!.svg, "svg");
    const offsets = await tab.evaluate(() => {
      const path = document.querySelector<SVGPathElement>('path[d$="z"]')!;
      const { x, y, width, height } = path.getBBox();
      const points = Array.from({ length: 2000 }, (_, k) => path.getPointAtLength((k / 2000) * path.getTotalLength()));
      return points.map((point) => [point.x - x - width / 2, y + height / 2 - point.y]);
    });
    offsets.sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
    const [nearest, farthest] = [offsets[0], offsets.at(-1)!];
    expectClose(Math.hypot(...farthest) / Math.hypot(...nearest), HELD.ratio, 0.01);
    expectClose((Math.atan(farthest[0] / farthest[1]) * 180) / Math.PI, HELD.azimuth, 0.01);
  });

  test("a raster's first cell is drawn in the north-west, under a point placed there", async () => {
    const grid = { west: 10, north: 22, cellWidth: 1, cellHeight: 1, columns: 2, rows: 2 };
    const text = { name: "raster", title: "", caption: "" };
    const { svg } = await rasterFigure({ ...text, grid, values: [9, 0, 0, 0], points: [10.5, 21.5] });
    await open("<!doctype html>");
    const colour = await tab.evaluate(async (source) => {
      document.body.innerHTML = source;
      const [whole, dot] = ["svg", "circle"].map((tag) => document.querySelector(tag)!.getBoundingClientRect());
      const image = new Image();
      image.src = `data:image/svg+xml,${encodeURIComponent(source)}`;
      await image.decode();
      const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d")!;
      canvas.drawImage(image, 0, 0);
      return Array.from(canvas.getImageData(dot.x - whole.x + 20, dot.y - whole.y, 1, 1).data);
    }, svg);
    expect(colour).toEqual([0xfd, 0xe7, 0x25, 255]);
  });

  test("a worker, which has no DOM, draws the same figures as Node", async () => {
    const contents = `import { fitReport } from "../src";
      onmessage = ({ data }) => fitReport(data).then(postMessage, (error) => postMessage(String(error)));`;
    const stdin = { contents, resolveDir: fileURLToPath(new URL(".", import.meta.url)) };
    const { outputFiles } = await build({ stdin, bundle: true, write: false, platform: "browser", logLevel: "error" });
    const fitted = await fitOf("everything held, on a mesh");
    await open("<!doctype html>");
    const drawn = await tab.evaluate(
      ([code, json]) =>
        new Promise((resolve) => {
          const worker = new Worker(URL.createObjectURL(new Blob([code])));
          worker.onmessage = ({ data }) => resolve(data);
          worker.onerror = ({ message }) => resolve(message);
          worker.postMessage(JSON.parse(json));
        }),
      [outputFiles[0].text, JSON.stringify(fitted)],
    );
    expect(drawn).toEqual(await fitReport(fitted));
  });
});
