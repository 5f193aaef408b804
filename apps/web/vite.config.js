import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { inflateRawSync } from "node:zlib";
import { defineConfig } from "vite";
import { fromColumns, toColumns } from "./src/worker/epsg-columns.ts";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** The marks that the reports draw. They are handed Plot whole, which hides the unused ones from the bundler. */
function plotMarks() {
  const folder = here("../../packages/report/dist/");
  const scripts = readdirSync(folder).filter((name) => name.endsWith(".js"));
  const code = scripts.map((name) => readFileSync(folder + name, "utf8")).join("\n");
  return new Set(["plot", ...Array.from(code.matchAll(/\bPlot\d*\.([a-z]\w*)/g), ([, name]) => name)]);
}

/** The module of EPSG codes, rearranged. The build fails unless that gives the same table back. */
function packEpsg(code) {
  const inflate = (base64) => inflateRawSync(Buffer.from(base64, "base64")).toString();
  const table = inflate(/EPSG_TABLE = "(.*)"/.exec(code)[1]);
  const columns = toColumns(table);
  if (inflate(fromColumns(columns)) !== table) throw new Error("The EPSG table does not survive packing.");
  return `import { fromColumns } from ${JSON.stringify(here("src/worker/epsg-columns.ts"))};
    export const EPSG_TABLE = fromColumns(${JSON.stringify(columns)});`;
}

/** Everything is loaded with the page, so the worker leaves out what the page cannot reach. */
function slim() {
  let plot;
  return {
    name: "slim",
    enforce: "pre",
    async resolveId(source, importer) {
      if (source === "linkedom/worker") return here("src/worker/svg-document.ts");
      if (source === "geotiff") return "\0geotiff";
      if (source !== "@observablehq/plot") return null;
      plot = (await this.resolve(source, importer)).id;
      return "\0plot";
    },
    load(id) {
      if (/\/io\/dist\/epsg-\w+\.js$/.test(id)) return packEpsg(readFileSync(id, "utf8"));
      if (id === "\0plot") return `export { ${[...plotMarks()].join(", ")} } from ${JSON.stringify(plot)};`;
      if (id === "\0geotiff")
        return 'export function fromArrayBuffer() { throw new Error("The page reads no GeoTIFF."); }';
      return null;
    },
  };
}

export default defineConfig({
  base: "./",
  build: { modulePreload: false, chunkSizeWarningLimit: 2500, rolldownOptions: { checks: { bundlerTimings: false } } },
  worker: { format: "iife", plugins: () => [slim()] },
});
