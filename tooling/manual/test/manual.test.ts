import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { describeWith, scratchFolder, sharedPath } from "#testing";
import { warmProcess } from "../../testing/warm.js";
import { manualFiles } from "./files";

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

/** The page's anisofield commands. The demo, the paper's figures and those that need Redis have tests of their own. */
const commands = (page: string) =>
  blocks(page, "sh")
    .flatMap((block) => block.replaceAll("\\\n", " ").split("\n"))
    .map((line) =>
      line.replace(/^(node apps\/cli\/bin\/anisofield\.js|npx anisofield)/, "anisofield").replace(/\s+#.*/, ""),
    )
    .filter((line) => line.startsWith("anisofield ") && !/--redis|anisofield (worker|demo|figures)/.test(line));

/** Each command runs as written, with flags added that only shorten its work. */
const SHORTER: [RegExp, string][] = [
  [/^anisofield (fit|compare) (?!.*--engine)/, "--engine laplace"],
  [/^anisofield (fit|compare) (?!.*--(field|mesh|vary))/, "--field exact"],
  [/^anisofield fit .*--(likelihood|censored|error|smoothness|vary)/, "--no-loo"],
  [/^anisofield fit .*--vary/, "--max-edge 30 --no-mesh-check"],
  [/^anisofield predict .*--grid/, "--cell 40"],
  [/^anisofield predict .*--figure/, "--figure figure.svg"],
  [/^anisofield compare .*--models auto/, "--folds 2 --transform none --likelihood gaussian"],
  [/^anisofield total /, "--samples 100"],
  [/^anisofield total .*--regions/, "--cell 40"],
  [/^anisofield (fit|compare|study) /, "--no-report --threads 1"],
  [/^anisofield (predict|total) /, "--draws 2 --threads 1"],
  [/^anisofield study calibration/, "--replicates 1"],
  [/^anisofield study (subsample|synthetic)/, "--repeats 1 --engine laplace --draws 100"],
  [/^anisofield simulate (?!.*--varying)/, "--cell 4"],
  [/^anisofield simulate .*--varying rotational/, "--cell 1 --max-edge 2"],
  [/^anisofield simulate .*--varying (?!rotational)/, "--cell 10 --max-edge 20"],
  [/^anisofield mesh /, "--max-edge 20"],
];
const shortened = (line: string) =>
  [line, ...SHORTER.filter(([form]) => form.test(line)).map(([, flags]) => flags)].join(" ");

const folder = scratchFolder();
const files = manualFiles();
const execute = (program: string, args: string[], cwd: string) => promisify(execFile)(program, args, { cwd });

/** A folder for one page, with the files that the manual's commands name. */
async function workplace(page: string): Promise<string> {
  const place = join(folder, page.replaceAll("/", "-"));
  for (const [name, content] of Object.entries(await files)) {
    mkdirSync(dirname(join(place, name)), { recursive: true });
    writeFileSync(join(place, name), content);
  }
  symlinkSync(join(ROOT, "examples"), join(place, "examples"));
  symlinkSync(sharedPath("data"), join(place, "data"));
  return place;
}

const BIN = join(ROOT, "apps/cli/bin/anisofield.js");
const warm = warmProcess();
afterAll(warm.close);

/** Bash splits the line into words. One with a pipe or a redirection needs a process of its own. */
async function runLine(line: string, cwd: string): Promise<void> {
  const bash = (body: string) => execute("bash", ["-c", `anisofield() { ${body} "$@"; }; ${line}`], cwd);
  if (/ [<>|] /.test(line)) return void (await bash(`"${process.execPath}" "${BIN}"`));
  const argv = (await bash("printf '%s\\0'")).stdout.split("\0").slice(0, -1);
  const { code, stderr } = await warm.run(BIN, argv, cwd);
  expect(code, `${line}\n${stderr}`).toBe(0);
}

function testCommands(page: string): void {
  test(`the commands of ${page} succeed`, async () => {
    const place = await workplace(page);
    for (const line of commands(page)) await runLine(shortened(line), place);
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
    const snippet = join(place, "snippet.mjs");
    writeFileSync(snippet, code);
    expect(await warm.run(snippet, [], place)).toMatchObject({ code: 0, stderr: "" });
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
  // A tarball's README is read without the repository around it. The web page has no tarball.
  const leaving = PAGES.filter((page) => /^(packages|apps\/cli)/.test(page) && read(page).includes("](../"));
  expect(leaving).toEqual([]);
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
