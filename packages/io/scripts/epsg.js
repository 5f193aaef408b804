// Writes src/generated/epsg.ts: a line of "code PROJ-string" for each EPSG code, deflated.
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { deflateRawSync } from "node:zlib";

const require = createRequire(import.meta.url);
const recent = require("epsg-index/all.json");
const older = new Map(require("proj4js-definitions/proj4js-definitions.json"));

const DATUM = / \+(towgs84|datum|nadgrids|ellps|a|b|rf)=("[^"]*"|\S+)/g;

/** Kilometres away from what GDAL gives. */
const FAULTY = new Set(["3303", "4688", "8044", "8045"]);

/**
 * epsg-index has the recent codes and corrections, but many of its datum shifts need grid files, are absent, or are in
 * the wrong unit (EPSG:28992 lands 171 m off). The datum comes from proj4js-definitions wherever that has one.
 */
function define({ code, kind, unit, proj4, wkt }) {
  if (kind === "CRS-COMPOUNDCRS") {
    const horizontal = recent[/"(\d+)"\]\],VERT_CS/.exec(wkt ?? "")?.[1]];
    return horizontal && define(horizontal);
  }
  if (!proj4 || !/PROJCRS|GEOG/.test(kind) || unit === "grad" || FAULTY.has(code)) return undefined;
  const old = older.get(`EPSG:${code}`) ?? "";
  const joined = /\+(towgs84|datum)=/.test(old) ? proj4.replace(DATUM, "") + old.match(DATUM).join("") : proj4;
  // Better unknown than wrong: no grid files are shipped, and a half turn is the only change of axes that is made.
  if (/\+nadgrids=[^@]|\+axis=(?!wsu)/.test(joined)) return undefined;
  return joined.replace(/ \+(no_defs|type=crs|wktext|vunits=\S+)/g, "");
}

const lines = Object.values(recent).flatMap((system) => {
  const definition = define(system);
  return definition ? [`${system.code} ${definition}`] : [];
});
const table = deflateRawSync(lines.join("\n"), { level: 9 }).toString("base64");
const folder = new URL("../src/generated/", import.meta.url);
mkdirSync(folder, { recursive: true });
writeFileSync(new URL("epsg.ts", folder), `export const EPSG_TABLE: string = "${table}";\n`);
