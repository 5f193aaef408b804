import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { formatGeoTiff } from "@anisofield/io";
import { demoData } from "anisofield";
import { beforeAll, describe, expect, test } from "vitest";
import { describeWith, scratchFolder, sharedPath } from "#testing";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const folders = (parent: string) => readdirSync(join(ROOT, parent)).map((name) => `${parent}/${name}`);
const PAGES = [
  "README.md",
  ...folders("docs"),
  ...[...folders("packages"), ...folders("apps")].map((folder) => `${folder}/README.md`),
].filter((page) => page.endsWith(".md") && existsSync(join(ROOT, page)));

const read = (page: string) => readFileSync(join(ROOT, page), "utf8");
const blocks = (page: string, language: string) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm"))].map((match) => match[1]);

/** The page's anisofield commands. The demo, and those that need Redis, are run by the command line's own tests. */
const commands = (page: string) =>
  blocks(page, "sh")
    .flatMap((block) => block.replaceAll("\\\n", " ").split("\n"))
    .map((line) =>
      line.replace(/^(node apps\/cli\/bin\/anisofield\.js|npx anisofield)/, "anisofield").replace(/\s+#.*/, ""),
    )
    .filter((line) => line.startsWith("anisofield ") && !/--redis|anisofield (worker|demo)/.test(line));

/** Each command runs as written, with flags added that only shorten its work. */
const SHORTER: [RegExp, string][] = [
  [/^anisofield (fit|compare) (?!.*--engine)/, "--engine laplace"],
  [/^anisofield (fit|compare) (?!.*--(field|mesh))/, "--field exact"],
  [/^anisofield (fit|compare|study) /, "--no-report --threads 1"],
  [/^anisofield predict /, "--draws 2"],
  [/^anisofield study calibration/, "--replicates 1"],
  [/^anisofield simulate (?!.*--varying)/, "--cell 4"],
  [/^anisofield simulate .*--varying/, "--cell 1 --max-edge 1"],
];
const shortened = (line: string) =>
  [line, ...SHORTER.filter(([form]) => form.test(line)).map(([, flags]) => flags)].join(" ");

const folder = scratchFolder();
const execute = (program: string, args: string[], cwd: string) => promisify(execFile)(program, args, { cwd });

/** A folder for one page, with the files that the manual's commands name. */
async function workplace(page: string): Promise<string> {
  const place = join(folder, page.replaceAll("/", "-"));
  mkdirSync(join(place, "demo"), { recursive: true });
  const gauges = demoData().rows.slice(0, 20);
  const cells = Array.from({ length: 130 }, (_, k) => ({
    x: 10 * (k % 13),
    y: 10 * Math.floor(k / 13),
    rainfall: 900,
  }));
  const csv = (rows) =>
    `x,y,rainfall,rain,zinc,dist,altitude\n${rows.map(({ x, y, rainfall: z }) => [x, y, z, z, z, x / 100, y / 100]).join("\n")}`;
  for (const name of ["demo/simulated.csv", "stations.csv", "samples.csv", "points.csv"])
    writeFileSync(join(place, name), csv(gauges));
  writeFileSync(join(place, "grid.csv"), csv(cells));
  const survey = gauges.map(({ x, y, rainfall }, i) => {
    const count = Math.max(Math.round(rainfall / 60) - 13, 0);
    const measured = [Math.sign(count), count, 30, count, 1 + (i % 3), rainfall, 20, 1.7 * count, count || "<1"];
    return [x, y, ...measured, (7 * i) % 20, "ABC"[i % 3]];
  });
  const head = "x,y,present,positive,tested,count,hours,weight,weight_sd,catch,cadmium,depth,vessel";
  writeFileSync(join(place, "survey.csv"), [head, ...survey].join("\n"));
  const visits = survey.map((row, i) => [...row, 2020 + (i % 2)]);
  writeFileSync(join(place, "visits.csv"), [`${head},year`, ...visits].join("\n"));
  const grid = { west: -80, north: 200, cellWidth: 150, cellHeight: 150, columns: 2, rows: 2 };
  const raster = await formatGeoTiff({ grid, values: [0.1, 0.9, 0.2, 0.8], crs: "EPSG:28992" });
  for (const name of ["dist.tif", "elev.tif"]) writeFileSync(join(place, name), raster);
  symlinkSync(join(ROOT, "examples"), join(place, "examples"));
  symlinkSync(sharedPath("data"), join(place, "data"));
  return place;
}

function testCommands(page: string): void {
  test(`the commands of ${page} succeed`, async () => {
    const define = `anisofield() { "${process.execPath}" "${join(ROOT, "apps/cli/bin/anisofield.js")}" "$@"; }`;
    const script = [define, ...commands(page).map(shortened)].join("\n");
    await expect(execute("bash", ["-e", "-c", script], await workplace(page))).resolves.toBeDefined();
  }, 300_000);
}

const needsData = (page: string) => commands(page).some((line) => line.includes(" data/"));
const withCommands = PAGES.filter((page) => commands(page).length > 0);
withCommands.filter((page) => !needsData(page)).forEach(testCommands);
describeWith("shared", "on the public data sets", () => withCommands.filter(needsData).forEach(testCommands));

describe("snippets", () => {
  beforeAll(() => {
    for (const source of folders("packages")) {
      const link = join(folder, "node_modules", JSON.parse(read(`${source}/package.json`)).name);
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(join(ROOT, source), link);
    }
  });

  const snippets = PAGES.flatMap((page) => blocks(page, "js").map((code, k) => ({ page, number: k + 1, code })));
  test.each(snippets)("number $number of $page runs", async ({ page, number, code }) => {
    const place = await workplace(`${page}-${number}`);
    writeFileSync(join(place, "snippet.mjs"), code);
    await expect(execute(process.execPath, ["snippet.mjs"], place)).resolves.toMatchObject({ stderr: "" });
  });
});

test("every package has an example, and every link leads to a file and a heading", () => {
  expect(folders("packages").filter((source) => blocks(`${source}/README.md`, "js").length === 0)).toEqual([]);
  const anchors = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(join(ROOT, target)) || (anchor !== "" && !anchors(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
