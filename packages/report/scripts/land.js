// Inlines Natural Earth's land at 1:50,000,000, so that the package loads no file at run time, and a bundler splits it off.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

const read = (path) => readFileSync(new URL(import.meta.resolve(`world-atlas/${path}`)), "utf8");
const folder = new URL("../src/generated/", import.meta.url);
mkdirSync(folder, { recursive: true });
writeFileSync(
  new URL("land.ts", folder),
  `/*! world-atlas\n${read("LICENSE")}*/\nexport const LAND_TOPOJSON: string = ${JSON.stringify(read("land-50m.json").trim())};\n`,
);
