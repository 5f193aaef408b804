import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { chromium, type Browser, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { findProgram } from "#testing";

export const DIST = fileURLToPath(new URL("../dist", import.meta.url));
const CLI = fileURLToPath(new URL("../../cli/bin/anisofield.js", import.meta.url));
const FOLDER = "/some/folder/";
const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/**
 * Serves the built page from a subfolder, with no header but the type. Each visit goes offline once the page has
 * loaded, and fails its test on any later request, console message or uncaught error.
 */
export function servePage(): (options?: { width?: number }) => Promise<Page> {
  let browser: Browser;
  let page: Page;
  let origin: string;
  const complaints: string[] = [];
  let loaded = false;
  const server = createServer(({ url = "" }, response) => {
    if (loaded) complaints.push(`The server was asked for ${url}`);
    const path = join(DIST, url.slice(FOLDER.length) || "index.html");
    if (!url.startsWith(FOLDER) || !existsSync(path)) response.writeHead(404).end();
    else response.writeHead(200, { "content-type": TYPES[extname(path)] }).end(readFileSync(path));
  });

  beforeAll(async () => {
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
    browser = await chromium.launch({ executablePath: findProgram("chromium"), args });
    origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    // One tab serves every visit, since a new window costs more than most tests.
    const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });
    context.setDefaultTimeout(60_000);
    context.on("console", (message) => complaints.push(message.text()));
    context.on("weberror", (error) => complaints.push(error.error().message));
    context.on("request", (request) => {
      const url = request.url();
      if (!url.startsWith(`blob:${origin}/`) && (loaded || !url.startsWith(origin + FOLDER))) complaints.push(url);
    });
    page = await context.newPage();
  });
  afterEach(async () => {
    page.removeAllListeners("dialog");
    await page.goto("about:blank");
    expect(complaints.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    server.close();
  });

  return async ({ width = 1280 } = {}) => {
    loaded = false;
    await page.context().setOffline(false);
    await page.setViewportSize({ width, height: 800 });
    await page.goto(origin + FOLDER);
    loaded = true;
    await page.context().setOffline(true);
    return page;
  };
}

export const press = (page: Page, name: string): Promise<void> =>
  page.getByRole("button", { name, exact: true }).click();

export const choose = (page: Page, label: string | RegExp, name: string, content: string | Uint8Array): Promise<void> =>
  page.getByLabel(label).setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });

export const open = (page: Page, name: string, content: string | Uint8Array): Promise<void> =>
  choose(page, /Choose a file|Open another file/, name, content);

/** Drops files on the page, as from a file manager. */
export const drop = (page: Page, files: Record<string, string | Uint8Array>): Promise<void> =>
  page.evaluate(
    (entries) => {
      const dataTransfer = new DataTransfer();
      for (const { name, bytes } of entries) dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    },
    Object.entries(files).map(([name, content]) => ({ name, bytes: [...Buffer.from(content)] })),
  );

export const csvOf = (rows: readonly object[]): string => [Object.keys(rows[0]), ...rows.map(Object.values)].join("\n");

export async function useQuickModel(page: Page): Promise<void> {
  await page.getByText("Mesh and computation").click();
  await page.getByLabel("Field", { exact: true }).selectOption("exact");
  await page.getByLabel("Engine").selectOption("laplace");
}

export const withoutReport = (commands: string): string => commands.replace("--out result", "--out result --no-report");

export const mapIs = (page: Page, stage: "quick" | "full"): Promise<void> =>
  page.locator(`[data-map=${stage}] canvas[data-painted=raster]`).waitFor();

export async function enter(page: Page, label: string, text: string): Promise<void> {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

/** The default grid has 40,000 cells, and would take most of a test's time. */
export async function coarseMap(page: Page, cell = 8): Promise<void> {
  await enter(page, "Cell size", String(cell));
  await mapIs(page, "full");
}

export const textOf = (page: Page, region: string): Promise<string> =>
  page.getByRole("region", { name: region, exact: true }).innerText();

export async function download(page: Page, button: string): Promise<Buffer> {
  const arrived = page.waitForEvent("download");
  await page.getByRole("button", { name: new RegExp(`^${button}`) }).click();
  return readFileSync(await (await arrived).path());
}

/** Runs lines of shell in a folder, where `anisofield` is the built command line. */
export async function runCommands(folder: string, lines: string): Promise<void> {
  const script = `set -e\nanisofield() { "$NODE" "$CLI" "$@"; }\n${lines}`;
  await promisify(execFile)("sh", ["-c", script], {
    cwd: folder,
    env: { ...process.env, NODE: process.execPath, CLI },
  });
}

export async function copiedCommands(page: Page): Promise<string> {
  await press(page, "Copy the commands");
  await page.getByText("Copied.").waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}
