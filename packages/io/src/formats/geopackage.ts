// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- the shim must reach every build of these sources
/// <reference path="./sql.d.ts" />
import { isInputError } from "@anisofield/core";
import type { Database, Value } from "sql.js/dist/sql-wasm-browser.js";
import type { Feature } from "../geo/geojson";
import { checkTableSize } from "../limits";
import { list, quote, reason, refusal } from "../messages";
import { startsWith } from "../table/decode";
import { pointTable } from "../table/points";
import { tableFromRecords } from "../table/records";
import { chooseSheet, type SheetOptions } from "../table/sheets";
import type { Table } from "../table/table";
import { shellName } from "./known";
import { CurvedGeometry, parseWkb, type Geometry } from "./wkb";

type Row = Record<string, Value>;

interface Layer {
  readonly name: string;
  /** The column of geometries, if there is one, and their declared type. */
  readonly column: string | null;
  readonly type: string;
  readonly crs: string | null;
}

export const isSqlite = (bytes: Uint8Array): boolean =>
  startsWith(bytes, ...new TextEncoder().encode("SQLite format 3"));

const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;

function select(database: Database, sql: string): Row[] {
  const [{ columns, values } = { columns: [], values: [] }] = database.exec(sql);
  return values.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])));
}

/** The standard keeps the ids 0 and -1 for "no system", and GDAL writes a local one for that too. */
function systemOf(row: Row | undefined): string | null {
  if (!row || row.srs_id === 0 || row.srs_id === -1) return null;
  if (/^epsg$/i.test(String(row.organization))) return `EPSG:${row.organization_coordsys_id}`;
  const wkt = [row.definition, row.definition_12_063].find((text) => /^\s*\w+\[/.test(String(text)));
  return typeof wkt === "string" && !/^\s*(LOCAL_CS|ENGCRS)/.test(wkt) ? wkt : null;
}

/** Views are left out: they are programs, which may call functions that we lack, or never end. */
function listLayers(database: Database, source: string): Layer[] {
  const tables = select(database, "SELECT name FROM sqlite_master WHERE type = 'table'");
  const has = (name: Value): boolean =>
    tables.some((table) => `${table.name}`.toLowerCase() === `${name}`.toLowerCase());
  const all = (name: string): Row[] => (has(name) ? select(database, `SELECT * FROM ${name}`) : []);
  const [systems, geometries] = [all("gpkg_spatial_ref_sys"), all("gpkg_geometry_columns")];
  const layers = all("gpkg_contents")
    .filter((row) => /^(features|attributes|aspatial)$/.test(String(row.data_type)) && has(row.table_name))
    .filter((row) => row.table_name !== "layer_styles")
    .map(({ table_name: name }): Layer => {
      const geometry = geometries.find((row) => row.table_name === name);
      const system = systems.find((row) => row.srs_id === geometry?.srs_id);
      if (geometry && !system && Number(geometry.srs_id) > 0) throw new Error("its reference system is missing");
      return {
        name: String(name),
        column: geometry ? String(geometry.column_name) : null,
        type: String(geometry?.geometry_type_name ?? "").toUpperCase(),
        crs: systemOf(system),
      };
    });
  if (layers.length > 0) return layers;
  const what = has("gpkg_contents") ? "a GeoPackage with no table of features" : "an SQLite database, not a GeoPackage";
  const remedy = `Convert it with: ogr2ogr converted.gpkg ${shellName(source)}, or a raster with gdal_translate.`;
  throw refusal("invalid-format", `${source} is ${what}.`, remedy);
}

/** "GP", a version, flags, the system's id and an optional envelope come before the well-known binary. */
function parseGeometry(blob: Value | undefined): Geometry | null {
  if (blob === null) return null;
  if (!(blob instanceof Uint8Array) || !startsWith(blob, 0x47, 0x50)) throw new Error("a geometry has no header");
  const envelope = [0, 32, 48, 48, 64][(blob[3] >> 1) & 7];
  if (envelope === undefined) throw new Error("a geometry has a broken header");
  return blob[3] & 0x10 ? null : parseWkb(blob.subarray(8 + envelope));
}

function readFeatures(database: Database, { name, column }: Layer, { source, maxRows }: SheetOptions): Feature[] {
  const from = `FROM ${identifier(name)}`;
  const [verdict] = Object.values(select(database, `PRAGMA quick_check(${identifier(name)})`)[0]);
  if (verdict !== "ok") throw new Error(`the layer ${quote(name)} is malformed`);
  const width = Object.keys(select(database, `SELECT * ${from} LIMIT 1`)[0] ?? {}).length;
  checkTableSize(Number(select(database, `SELECT count(*) AS n ${from}`)[0].n), width, maxRows, source);
  return select(database, `SELECT * ${from}`).map((row) => {
    const entries = Object.entries(row);
    const shape = entries.find(([key]) => key.toLowerCase() === column?.toLowerCase());
    const others = entries.filter((entry) => entry !== shape && !(entry[1] instanceof Uint8Array));
    return { geometry: column === null ? null : parseGeometry(shape?.[1]), properties: Object.fromEntries(others) };
  });
}

async function withLayers<Result>(
  bytes: Uint8Array,
  source: string,
  work: (layers: Layer[], database: Database) => Result | Promise<Result>,
): Promise<Result> {
  // The header states the size of a page, where 1 stands for 65,536, and the number of pages.
  const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const pageSize = (): number => (header.getUint16(16) === 1 ? 65536 : header.getUint16(16));
  if (bytes.length < 100 || bytes.length < pageSize() * header.getUint32(28)) {
    throw refusal("truncated-file", `${source} is a truncated GeoPackage.`, "Copy or export it again.");
  }
  const { openDatabase } = await import("./sqlite");
  // QGIS leaves files marked for a write-ahead log, which a database in memory cannot have.
  const database = await openDatabase(new Uint8Array(bytes).fill(1, 18, 20));
  try {
    return await work(listLayers(database, source), database);
  } catch (error) {
    if (isInputError(error)) throw error;
    if (error instanceof CurvedGeometry) {
      const remedy = `Convert it with: ogr2ogr -nlt CONVERT_TO_LINEAR straight.gpkg ${shellName(source)}`;
      throw refusal("invalid-geometry", `${source} holds curves or surfaces.`, remedy);
    }
    const problem = `${source} is a damaged GeoPackage (${reason(error).replace(/\p{Cc}/gu, " ")}).`;
    throw refusal("invalid-format", problem, "Copy or export it again.", error);
  } finally {
    database.close();
  }
}

/** Layers of points come first, then those of mixed shapes, then plain tables. */
const promise = ({ column, type }: Layer): number =>
  type.endsWith("POINT") ? 3 : type === "GEOMETRY" ? 2 : column === null ? 1 : 0;

export function readGeoPackage(bytes: Uint8Array, options: SheetOptions): Promise<Table> {
  return withLayers(bytes, options.source, (layers, database) => {
    const read = async (layer: Layer): Promise<Table> => {
      const features = readFeatures(database, layer, options);
      if (layer.column !== null) return pointTable(features, { ...options, crs: layer.crs });
      return tableFromRecords(
        features.map(({ properties }) => properties),
        options,
      );
    };
    const sheets = layers.map((layer) => ({ name: layer.name, promise: promise(layer), read: () => read(layer) }));
    return chooseSheet(sheets, "layer", options);
  });
}

/** The one layer that can be an outline. Several would have to be joined or cut out, and the file does not say which. */
export function readGeoPackageOutline(
  bytes: Uint8Array,
  source: string,
): Promise<{ geometries: unknown[]; crs: string | null; properties(): Promise<Feature["properties"][]> }[]> {
  return withLayers(bytes, source, (layers, database) => {
    const shaped = layers
      .filter(({ column, type }) => column !== null && !type.endsWith("POINT"))
      .map((layer) => {
        const features = readFeatures(database, layer, { source, maxRows: Infinity });
        const properties = async () => features.map((feature) => feature.properties);
        return { ...layer, geometries: features.map(({ geometry }) => geometry), properties };
      });
    const holding = (type: RegExp): typeof shaped =>
      shaped.filter(({ geometries }) => geometries.some((geometry) => type.test(String(geometry?.type))));
    const polygons = holding(/Polygon|Collection/);
    const found = polygons.length > 0 ? polygons : holding(/LineString/);
    if (found.length <= 1) return found;
    throw refusal(
      "invalid-geometry",
      `${source} has several layers that could be the boundary: ${list(found.map(({ name }) => quote(name)))}.`,
      `Take one out with: ogr2ogr boundary.gpkg ${shellName(source)} ${shellName(found[0].name)}`,
    );
  });
}
