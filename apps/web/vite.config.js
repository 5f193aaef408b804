import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build, defineConfig } from "vite";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** The marks that the reports draw. They are handed Plot whole, which hides the unused ones from the bundler. */
function plotMarks() {
  const folder = here("../../packages/report/dist/");
  const scripts = readdirSync(folder).filter((name) => name.endsWith(".js"));
  const code = scripts.map((name) => readFileSync(folder + name, "utf8")).join("\n");
  return new Set(["plot", ...Array.from(code.matchAll(/\bPlot\d*\.([a-z]\w*)/g), ([, name]) => name)]);
}

/** The table of reference systems and SQLite are chunks of their own, each with a hash in its name. */
const ioChunk = (stem) =>
  `./${readdirSync(here("../../packages/io/dist/")).find((name) => name.startsWith(`${stem}-`) && name.endsWith(".js"))}`;

/** What a first map does not need: each library, the package that imports it on demand, and the exports that it uses. */
const LIBRARIES = {
  "@observablehq/plot": ["report", plotMarks],
  "read-excel-file/universal": ["io", () => ["default"]],
  [ioChunk("sqlite")]: ["io", () => ["openDatabase"]],
  chardet: ["io", () => ["analyse"]],
  [ioChunk("systems")]: ["io", () => ["SYSTEMS"]],
};

/** Bundles those libraries for the worker to run when it first needs one. */
async function bundleLibraries() {
  const entry = here("libraries.js");
  const gather = {
    name: "gather",
    resolveId: (source) => (source === entry ? entry : null),
    async load(id) {
      if (id !== entry) return null;
      const [imports, members] = [[], []];
      for (const [k, [name, [user, used]]] of Object.entries(LIBRARIES).entries()) {
        const found = await this.resolve(name, here(`../../packages/${user}/dist/index.js`));
        imports.push(`import * as library${k} from ${JSON.stringify(found.id)};`);
        members.push(`"${name}": { ${[...used()].map((each) => `${each}: library${k}.${each}`)} }`);
      }
      return `${imports.join("\n")}\nexport default { ${members} };`;
    },
  };
  const lib = { entry, name: "anisofieldLibraries", formats: ["iife"] };
  const rolldownOptions = { output: { exports: "named" }, checks: { bundlerTimings: false } };
  const [{ output }] = await build({
    ...{ configFile: false, logLevel: "warn", plugins: [gather] },
    build: { write: false, lib, rolldownOptions },
  });
  return output[0].code;
}

/** The second script loads with the page, so that nothing is requested later, and the first does not wait for it. */
function secondScript() {
  let fileName;
  return {
    name: "second-script",
    async buildStart() {
      const source = `export default ${JSON.stringify(await bundleLibraries())};`;
      fileName = `assets/libraries-${createHash("sha256").update(source).digest("hex").slice(0, 8)}.js`;
      this.emitFile({ type: "asset", fileName, source });
    },
    transformIndexHtml: () => [
      {
        tag: "script",
        injectTo: "body",
        attrs: { id: "libraries", type: "module", async: true, fetchpriority: "low", src: `./${fileName}` },
      },
    ],
  };
}

/** The worker leaves out what the page cannot reach, and what the second script holds. */
function slim() {
  return {
    name: "slim",
    enforce: "pre",
    resolveId(source) {
      if (source === "linkedom/worker") return here("src/worker/svg-document.ts");
      return ["geotiff", "lerc", "fzstd"].includes(source) ? "\0geotiff" : null;
    },
    load(id) {
      if (id === "\0geotiff")
        return 'export function fromArrayBuffer() { throw new Error("The page reads no GeoTIFF."); }';
      return null;
    },
    transform(code) {
      const divert = (text, name) => text.replaceAll(`import("${name}")`, `importLibrary("${name}")`);
      const diverted = Object.keys(LIBRARIES).reduce(divert, code);
      if (diverted === code) return null;
      return `import { importLibrary } from ${JSON.stringify(here("src/worker/libraries.ts"))};\n${diverted}`;
    },
  };
}

export default defineConfig({
  base: "./",
  plugins: [secondScript()],
  build: { modulePreload: false, chunkSizeWarningLimit: 2500, rolldownOptions: { checks: { bundlerTimings: false } } },
  worker: { format: "iife", plugins: () => [slim()] },
});
