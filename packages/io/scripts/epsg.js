// Writes src/generated/epsg.ts: the PROJ string of every EPSG code, deflated.
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { deflateRawSync } from "node:zlib";

const systems = Object.values(createRequire(import.meta.url)("epsg-index/all.json"));
const lines = systems.filter(({ proj4 }) => proj4).map(({ code, proj4 }) => `${code} ${proj4}`);

const table = deflateRawSync(lines.join("\n"), { level: 9 }).toString("base64");
const folder = new URL("../src/generated/", import.meta.url);
mkdirSync(folder, { recursive: true });
writeFileSync(new URL("epsg.ts", folder), `export const EPSG_TABLE: string = "${table}";\n`);
