// The worker is built as modules that are split at every import(), and these reach the page as text.
// `src/state/chunks.ts` puts them together again.
import { fileURLToPath } from "node:url";
import { build } from "vite";
import { leaveOut } from "./leave-out.js";

const ENTRY = fileURLToPath(new URL("../src/worker/main.ts", import.meta.url));
const FIRST_CHUNKS = "virtual:first-chunks";

async function buildWorker() {
  const names = { entryFileNames: "main.js", chunkFileNames: "[name]-[hash].js" };
  const [{ output }] = await build({
    ...{ configFile: false, logLevel: "warn", plugins: [leaveOut()] },
    build: {
      write: false,
      lib: { entry: ENTRY, formats: ["es"] },
      rolldownOptions: { output: { ...names, minify: true, comments: false }, checks: { bundlerTimings: false } },
    },
  });
  return new Map(output.map((chunk) => [chunk.fileName, chunk]));
}

/** A chunk, with all that must be there before it can run. */
function withImports(chunks, name, path = []) {
  // An import is replaced by the address of a finished chunk, so two chunks cannot import each other.
  if (path.includes(name)) throw new Error(`The worker's chunks form a circle: ${[...path, name].join(", ")}.`);
  return [name, ...chunks.get(name).imports.flatMap((other) => withImports(chunks, other, [...path, name]))];
}

const packed = ({ code, imports }) => ({
  imports,
  code: code.replace(/\bimport\((["'`])\.\/([^"'`]+)\1\)/g, 'importChunk("$2")'),
});

/** What a first map needs goes into the page's script. Each other chunk gets a script that the page does not wait for. */
export function workerChunks() {
  let first, later;
  return {
    name: "worker-chunks",
    async buildStart() {
      const chunks = await buildWorker();
      first = Object.fromEntries(withImports(chunks, "main.js").map((name) => [name, packed(chunks.get(name))]));
      later = [...chunks.keys()].filter((name) => !(name in first));
      for (const name of later) {
        withImports(chunks, name);
        const source = `export default ${JSON.stringify(packed(chunks.get(name)))};`;
        this.emitFile({ type: "asset", fileName: `later/${name}`, source });
      }
    },
    resolveId: (source) => (source === FIRST_CHUNKS ? `\0${source}` : null),
    load: (id) => (id === `\0${FIRST_CHUNKS}` ? `export default ${JSON.stringify(first)};` : null),
    transformIndexHtml: () =>
      later.map((name) => ({
        ...{ tag: "script", injectTo: "body" },
        attrs: { type: "module", async: true, fetchpriority: "low", src: `./later/${name}` },
      })),
  };
}
