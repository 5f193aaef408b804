// The build of the package in the working directory: `tsup` writes its code, and `tsup --dts-only` its declarations.
// Each subpath of `exports` is an entry, so that the manifest and the build cannot disagree. A package with other
// entries, such as a worker's, lists them all as arguments.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
const entries = Object.keys(exports).map((subpath) => subpath.slice(2) || "index");

export default {
  entry: Object.fromEntries(entries.map((entry) => [entry, `src/${entry}.ts`])),
  format: "esm",
  platform: "neutral",
  splitting: true,
  skipNodeModulesBundle: true,
  removeNodeProtocol: false,
  tsconfig: fileURLToPath(new URL("tsconfig.build.json", import.meta.url)),
  // Chunks are named by their content, so those of earlier builds would pile up. Each half removes its own.
  clean: ["!**/*.d.ts"],
};
