import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { importedPackages } from "./imports.js";
import { entriesOf, readJson, ROOT } from "./workspace.js";

const REQUIRED_FIELDS = ["description", "license", "exports", "files", "sideEffects"];
const REQUIRED_FILES = ["README.md", "CHANGELOG.md", "LICENSE"];
const ALLOWED_FILES = /^(package\.json|README\.md|CHANGELOG\.md|LICENSE|(dist|bin)\/.*\.(js|d\.ts))$/;

/** What attw's esm-only profile leaves out. */
const COMMONJS_RESOLUTIONS = ["node10", "node16-cjs"];

/** What an imported package needs and does not bring along: d3's declarations for Plot, and a font for resvg. */
const NEEDED_BY = { "@types/d3": "@observablehq/plot", "dejavu-fonts-ttf": "@resvg/resvg-wasm" };

/** All that is wrong with a packed package. */
export async function tarballFaults(path) {
  const bytes = new Uint8Array(readFileSync(path));
  const contents = createPackageFromTarballData(bytes);
  const prefix = `/node_modules/${contents.packageName}/`;
  const files = new Map(contents.listFiles().map((file) => [file.slice(prefix.length), contents.readFile(file)]));
  const manifest = JSON.parse(files.get("package.json"));

  const { messages } = await publint({ pack: { tarball: bytes.buffer }, strict: true });
  const { problems = [] } = await checkPackage(contents);
  return [
    ...manifestFaults(manifest, files),
    ...dependencyFaults(manifest, files),
    ...messages.map((message) => `publint: ${formatMessage(message, manifest, { color: false })}`),
    ...problems
      .filter(({ resolutionKind }) => !COMMONJS_RESOLUTIONS.includes(resolutionKind))
      .map(({ trace, ...problem }) => `attw: ${JSON.stringify(problem)}`),
  ];
}

function manifestFaults(manifest, files) {
  const { engines } = readJson(join(ROOT, "package.json"));
  const entryFiles = entriesOf(manifest).flatMap(({ file }) => [`dist/${file}.js`, `dist/${file}.d.ts`]);
  return [
    ...REQUIRED_FIELDS.filter((field) => !(field in manifest)).map((field) => `package.json has no "${field}"`),
    ...[...REQUIRED_FILES, ...entryFiles].filter((file) => !files.has(file)).map((file) => `${file} is not packed`),
    ...[...files.keys()].filter((file) => !ALLOWED_FILES.test(file)).map((file) => `${file} should not be packed`),
    ...(isDeepStrictEqual(manifest.engines, engines) ? [] : ['"engines" differs from the root\'s']),
    ...(files.get("LICENSE") === readFileSync(join(ROOT, "LICENSE"), "utf8")
      ? []
      : ["LICENSE differs from the root's"]),
  ];
}

/** The packed code and types import exactly the declared dependencies. `files` maps paths to their text. */
export function dependencyFaults({ name, dependencies, peerDependencies, optionalDependencies }, files) {
  const declared = { ...dependencies, ...peerDependencies, ...optionalDependencies };
  const imported = new Set(
    [...files].flatMap(([file, text]) => (/\.[jt]s$/.test(file) ? importedPackages(file, text) : [])),
  );
  imported.delete(name);
  return [
    ...[...imported].filter((other) => !(other in declared)).map((other) => `${other} is imported but not declared`),
    ...Object.entries(declared).flatMap(([other, range]) => [
      ...(imported.has(NEEDED_BY[other] ?? other) ? [] : [`${other} is declared but never imported`]),
      ...(/^[\^~>]?=?\d/.test(range) ? [] : [`${other} has the range "${range}", which is not a version's`]),
    ]),
  ];
}

/** Development dependencies that no source, script or test of the package names. */
export function developmentFaults({ folder, manifest }) {
  const text = execFileSync("git", ["ls-files", "-co", "--exclude-standard", "*.ts", "*.js"], {
    cwd: folder,
    encoding: "utf8",
  })
    .split("\n")
    .filter((file) => file !== "" && existsSync(join(folder, file)))
    .map((file) => readFileSync(join(folder, file), "utf8"))
    .join("\n");
  return Object.keys(manifest.devDependencies ?? {})
    .filter((name) => !['"', "`"].some((quote) => text.includes(quote + name.replace("@types/", ""))))
    .map((name) => `${name} is a development dependency that nothing uses`);
}
