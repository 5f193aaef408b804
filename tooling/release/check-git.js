// Installs the last commit with npm from its git address, and uses the result. The example plugins need a built tree.
import assert from "node:assert/strict";
import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { createChecks, run, temporaryFolder } from "./checks.js";
import { anisofield, checkDemo } from "./demo.js";
import { publicPackages, ROOT } from "./workspace.js";

const { check, finish } = createChecks();
const folder = temporaryFolder();
const command = (line, more = [], options = {}) => anisofield(folder, [...line.split(" "), ...more], options);
const plugin = (name) => ["--plugin", join(ROOT, "examples", name)];
const FIT = "fit out/simulated.csv --value rainfall --engine laplace --no-report";

/** As on a machine with only Node and npm: none of the workspace's programs, and a pnpm that fails. */
async function install() {
  const programs = join(folder, "programs");
  mkdirSync(programs);
  writeFileSync(join(programs, "pnpm"), "#!/bin/sh\necho 'pnpm: not found' >&2\nexit 127\n", { mode: 0o755 });
  const path = process.env.PATH.split(delimiter).filter((entry) => !entry.includes("node_modules"));
  const kept = Object.entries(process.env).filter(([name]) => !/^p?npm_(?!config_(registry|cache)$)/.test(name));
  const env = { ...Object.fromEntries(kept), PATH: [programs, ...path].join(delimiter) };
  writeFileSync(join(folder, "package.json"), "{}");
  await run("npm", ["install", "--no-audit", `git+${pathToFileURL(ROOT)}`], { cwd: folder, env });
}

if (await check("npm installs the repository", install)) {
  await check("the demo runs, with WebAssembly on threads", () => checkDemo(folder));

  await check("the libraries that are loaded on demand are all there", async () => {
    const dist = join(folder, "node_modules/anisofield-workspace/dist");
    const names = publicPackages().flatMap(({ manifest }) => Object.keys(manifest.dependencies ?? {}));
    assert.deepEqual(
      names.filter((name) => !existsSync(join(dist, "node_modules", name, "package.json"))),
      [],
    );
    const script = 'await import("anisofield/study"); await import("@anisofield/executor-bullmq");';
    await run(process.execPath, ["--input-type=module", "--eval", script], { cwd: dist });
  });

  await check("a fit with a reference system becomes a GeoTIFF", async () => {
    await command(`${FIT} --field exact --crs EPSG:28992 --out projected`);
    await command("predict projected --grid --cell 10 --out map.tif");
    const maps = readdirSync(folder).filter((name) => name.endsWith(".tif"));
    assert.ok(maps.length > 0 && maps.every((name) => statSync(join(folder, name)).size > 0));
  });

  // The examples import the checkout's core, which is another copy than the installed one.
  await check("plugins load, on threads too", async () => {
    const plugins = [...plugin("prior-lognormal"), ...plugin("solver-envelope")];
    const flags = "--prior lognormal --solver envelope --max-edge 15 --no-mesh-check --threads 2 --json";
    const { stdout, stderr } = await command(`${FIT} ${flags}`, plugins);
    assert.ok(Number.isFinite(JSON.parse(stdout).logLikelihood));
    assert.doesNotMatch(stderr, /thread was lost/);
  });

  await check("a plugin's InputError is a refusal", async () => {
    const line = `${FIT} --prior lognormal --prior-options {"spread":0}`;
    const { stderr } = await command(line, plugin("prior-lognormal"), { exitCode: 2 });
    assert.match(stderr, /needs a median and a spread/);
  });
}
finish();
