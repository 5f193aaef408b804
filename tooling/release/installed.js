// Installs the tarballs outside the checkout, and uses them there.
import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { run } from "./checks.js";
import { checkDemo } from "./demo.js";
import { importedPackages } from "./imports.js";
import { entriesOf, ownClosure, ROOT, tarballName } from "./workspace.js";

/** Each script of consumers/ installs what it imports. `brings` lists all of ours that may then arrive. */
const SCRIPTS = [
  { name: "mesh", fact: "mesh alone meshes", brings: "core mesh" },
  { name: "sparse", fact: "sparse alone solves", brings: "core sparse" },
  { name: "prior-pc", fact: "prior-pc alone samples", brings: "core prior-pc" },
  {
    name: "pipeline",
    fact: "the pipeline fits with one prior, solver, field and engine",
    brings: "anisotropy core inference matern mesh model pipeline prior-pc scoring sparse",
  },
];

const STRICT = {
  target: "ES2022",
  module: "nodenext",
  types: [],
  strict: true,
  noUncheckedIndexedAccess: true,
  skipLibCheck: false,
  noEmit: true,
};

const consumer = (file) => readFileSync(new URL(`consumers/${file}`, import.meta.url), "utf8");
const importsOf = (name) => importedPackages("main.js", consumer(`${name}.js`));

/**
 * One installation serves a project for each use. No code is hoisted, so that a project, and each package in it, can
 * import only what it declares. Observable Plot's declarations need d3's hoisted, as npm and pnpm do by default.
 */
export async function install(folder, tarballs, packages) {
  const overrides = Object.fromEntries(
    packages.map(({ manifest }) => [manifest.name, `file:${join(tarballs, tarballName(manifest))}`]),
  );
  const project = (name, needs, files = {}) => {
    const dependencies = Object.fromEntries(needs.map((need) => [need, overrides[need]]));
    const all = { ...files, "package.json": JSON.stringify({ private: true, type: "module", dependencies }) };
    mkdirSync(join(folder, name), { recursive: true });
    for (const [file, text] of Object.entries(all)) writeFileSync(join(folder, name, file), text);
  };

  const specifiers = packages.flatMap(({ manifest }) => entriesOf(manifest)).map(({ specifier }) => specifier);
  const settings = { packages: ["*"], overrides, hoistPattern: ["@types/d3"], engineStrict: true };
  project(".", [], { "pnpm-workspace.yaml": JSON.stringify(settings) });
  for (const { name } of SCRIPTS) project(name, importsOf(name), { "main.js": consumer(`${name}.js`) });
  project("cli", ["@anisofield/cli"]);
  project("typescript", Object.keys(overrides), {
    "main.ts": consumer("strict.ts"),
    "entries.ts": specifiers.map((specifier, k) => `export * as entry${k} from "${specifier}";\n`).join(""),
    "tsconfig.json": JSON.stringify({ compilerOptions: STRICT }),
  });

  // The lockfile steers other people's packages to the versions that are already in the store.
  copyFileSync(join(ROOT, "pnpm-lock.yaml"), join(folder, "pnpm-lock.yaml"));
  await run("pnpm", ["install", "--prefer-offline", "--no-frozen-lockfile", "--ignore-scripts"], { cwd: folder });
}

export async function checkInstalled(check, folder, packages) {
  const node = (args, name) => run(process.execPath, args, { cwd: join(folder, name) });
  const demo = check("the command line runs the demo, with WebAssembly on threads", () =>
    checkDemo(join(folder, "cli")),
  );
  for (const { name, fact, brings } of SCRIPTS) {
    await check(fact, async () => {
      const arrived = ownClosure(importsOf(name), packages).map((own) => own.replace("@anisofield/", ""));
      assert.equal(arrived.sort().join(" "), brings);
      await node(["main.js"], name);
    });
  }
  const compiler = fileURLToPath(import.meta.resolve("typescript/bin/tsc"));
  await check("a strict TypeScript consumer compiles", () => node([compiler], "typescript"));
  await demo;
}
