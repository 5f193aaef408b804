// Bundles the built command line and every dependency into the root's dist/, which then needs no node_modules.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { entriesOf, publicPackages, ROOT } from "./workspace.js";

// The library starts its threads from files beside its own chunks.
const { folder, manifest } = publicPackages().find((own) => own.manifest.name === "anisofield");
const workers = entriesOf(manifest).filter(({ file }) => file.endsWith("worker"));

rmSync(join(ROOT, "dist"), { recursive: true, force: true });
await build({
  entryPoints: [
    { in: join(ROOT, "apps/cli/bin/anisofield.js"), out: "anisofield" },
    ...workers.map(({ file }) => ({ in: join(folder, "dist", `${file}.js`), out: file })),
  ],
  outdir: join(ROOT, "dist"),
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  // The root's tsconfig.json would send our packages' names to their sources.
  tsconfigRaw: {},
  // CommonJS dependencies require Node's own modules.
  banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
  logLevel: "error",
});
