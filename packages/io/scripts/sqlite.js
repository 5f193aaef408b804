// Inlines the WebAssembly of sql.js, so that the package loads no file at run time. The build of sql.js that has it inlined
// requires Node's modules, which stops a bundler for browsers. The version is pinned, since its script must match.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

const read = (path) => readFileSync(new URL(path, import.meta.resolve("sql.js/dist/sql-wasm-browser.js")));
const folder = new URL("../src/generated/", import.meta.url);
mkdirSync(folder, { recursive: true });
writeFileSync(
  new URL("sqlite.ts", folder),
  `/*! sql.js\n${read("../LICENSE")}*/\nexport const SQLITE_BASE64: string = "${read("sql-wasm-browser.wasm").toString("base64")}";\n`,
);
