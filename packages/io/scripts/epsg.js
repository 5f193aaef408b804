// Writes src/generated/systems.ts: what src/geo/registry.ts knows of each EPSG code, as deflated JSON.
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { deflateRawSync } from "node:zlib";

const require = createRequire(import.meta.url);
const recent = require("epsg-index/all.json");
const older = new Map(require("proj4js-definitions/proj4js-definitions.json"));
const esriGeographic = require("@esri/proj-codes/pe_list_geogcs.json").GeographicCoordinateSystems;
const esriProjected = require("@esri/proj-codes/pe_list_projcs.json").ProjectedCoordinateSystems;
const esri = new Map([...esriGeographic, ...esriProjected].map((system) => [String(system.wkid), system]));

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

const datumName = (wkt) => /\bDATUM\["([^"]+)"/.exec(wkt ?? "")?.[1];

/** A .prj file has no codes, only ESRI's names. Each datum goes by that name, and EPSG's is an alias of it. */
const aliases = {};
for (const { code, wkt } of Object.values(recent)) {
  const [official, name] = [datumName(wkt), datumName(esri.get(code)?.wkt)];
  if (official && name && !esri.get(code).gcsWkid) aliases[official] ??= name;
}

/** From EPSG's north, west, south and east, rounded outward to a tenth of a degree. */
function area([north, west, south, east]) {
  return [Math.floor(10 * west), Math.floor(10 * south), Math.ceil(10 * east), Math.ceil(10 * north)].map(
    (n) => n / 10,
  );
}

const systems = Object.values(recent).flatMap((system) => {
  const { code, wkt, bbox } = system;
  const definition = define(system);
  if (!definition) return [];
  const datum = aliases[datumName(wkt)] ?? datumName(esri.get(code)?.wkt) ?? datumName(wkt) ?? "";
  const { name = "", deprecated, authority } = esri.get(code) ?? {};
  const current = deprecated === "no" && (authority === "EPSG" || code > 32767);
  return [[Number(code), current ? name : "", datum, bbox ? area(bbox) : null, definition]];
});
const table = deflateRawSync(JSON.stringify({ systems, aliases }), { level: 9 }).toString("base64");
const folder = new URL("../src/generated/", import.meta.url);
mkdirSync(folder, { recursive: true });
writeFileSync(new URL("systems.ts", folder), `export const SYSTEMS: string = "${table}";\n`);
