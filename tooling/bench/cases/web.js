import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { against, dataPath, printTable, time } from "../tools.js";

const DIST = new URL("../../../apps/web/dist/", import.meta.url);
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** The Swiss rainfall in a fresh Chromium tab, with Fit pressed as soon as it appears. */
export default async function web() {
  const served = [];
  const server = createServer(({ url }, response) => {
    const name = url.slice(1) || "index.html";
    const body = gzipSync(readFileSync(new URL(name, DIST)));
    served.push({ name, bytes: body.length });
    response.writeHead(200, { "content-type": TYPES[extname(name)], "content-encoding": "gzip" }).end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const browser = await chromium.launch({
    executablePath: execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
  });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(300_000);
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    const atLoad = served.splice(0);
    const kilobytes = (pattern) =>
      atLoad.reduce((sum, { name, bytes }) => sum + (pattern.test(name) ? bytes / 1000 : 0), 0);
    await page.getByLabel("Choose a file").setInputFiles(dataPath("swiss/train.csv"));
    const button = page.getByRole("button", { name: "Fit", exact: true });
    await button.waitFor();
    const watched = page.evaluate(watch);
    await button.click();
    const { first, posterior, full, pause } = await watched;
    printTable([
      {
        "First script, gzip": against(kilobytes(/^assets.*\.js$/), 500, (size) => `${Math.round(size)} kB`),
        "Later scripts": `${Math.round(kilobytes(/^later/))} kB`,
        "Requests after loading": served.length,
        "First map": against(first, 3, time),
        "Full posterior": time(posterior),
        "Full map": time(full),
        "Longest frame": time(pause),
      },
    ]);
  } finally {
    await browser.close();
    server.close();
  }
}

/** Runs in the page: the seconds from the press to the frame that shows each stage, and the longest between two frames. */
async function watch() {
  const { document, requestAnimationFrame } = globalThis;
  const start = await new Promise((resolve) => document.addEventListener("click", (event) => resolve(event.timeStamp)));
  const stages = { first: "canvas[data-painted=raster]", posterior: "[aria-label=Checks]", full: "[data-map=full]" };
  const seen = { pause: 0 };
  for (let last = 0; !seen.full;) {
    await new Promise(requestAnimationFrame);
    const now = (performance.now() - start) / 1000;
    seen.pause = Math.max(seen.pause, now - last);
    last = now;
    for (const [name, selector] of Object.entries(stages)) if (document.querySelector(selector)) seen[name] ??= now;
  }
  return seen;
}
