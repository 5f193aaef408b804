import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig } from "tsup";

// One entry per subpath of `exports`, so that the manifest and the build cannot disagree.
const { exports = {} } = JSON.parse(readFileSync("package.json", "utf8"));
const entry = Object.keys(exports).map((subpath) => `src/${subpath === "." ? "index" : subpath.slice(2)}.ts`);

export default defineConfig(({ dts }) => ({
  entry,
  format: "esm",
  target: "es2022",
  platform: "neutral",
  external: [/^node:/],
  removeNodeProtocol: false,
  clean: !dts,
  silent: true,
  tsconfig: fileURLToPath(new URL("tsconfig.json", import.meta.url)),
}));
