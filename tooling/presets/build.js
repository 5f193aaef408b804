// Bundles the package in the working directory. Its entries are the arguments, or else one for each subpath of
// `exports`, so that the manifest and the build cannot disagree.
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const { exports = {} } = JSON.parse(readFileSync("package.json", "utf8"));
const given = process.argv.slice(2);
const entries = given.length > 0 ? given : Object.keys(exports).map((subpath) => subpath.slice(2) || "index");

const { metafile } = await build({
  entryPoints: entries.map((entry) => `src/${entry}.ts`),
  outdir: "dist",
  bundle: true,
  splitting: true,
  packages: "external",
  format: "esm",
  target: "es2022",
  platform: "neutral",
  tsconfig: fileURLToPath(new URL("tsconfig.json", import.meta.url)),
  metafile: true,
});

// Chunks are named by their content, so those of earlier builds would pile up.
for (const name of readdirSync("dist")) {
  if (name.endsWith(".js") && !metafile.outputs[`dist/${name}`]) rmSync(`dist/${name}`);
}
