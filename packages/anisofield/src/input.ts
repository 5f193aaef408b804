import {
  InputError,
  option,
  say,
  type Frame,
  type Mesh,
  type Observations,
  type Points,
  type Polygon,
  type Sites,
} from "@anisofield/core";
import {
  readBoundary,
  tableFromRecords,
  toLocations,
  toObservations,
  toObservationsWithRasters,
  type ObservationOptions,
  type RasterInput,
  type Table,
} from "@anisofield/io";
import { parseMesh, type MeshJson } from "@anisofield/mesh";

/** A table from `readTable`, one object for each row, or one array for each column. */
export type Rows = Table | readonly object[] | Readonly<Record<string, ArrayLike<unknown>>>;

export type Data = Rows | Observations;

/** Polygons in the model's plane, or the content of a GeoJSON file or a zipped shapefile. */
export type BoundaryInput =
  readonly Polygon[] | Uint8Array | { readonly content: Uint8Array | string; readonly source?: string };

export type MeshInput = Mesh | MeshJson;

const SHAPES = "Give rows, as [{x: 1, y: 2, rain: 3}, …], or columns, as {x: [1, …], y: [2, …], rain: [3, …]}.";

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

function refuseData(problem: string, remedy: string): never {
  throw new InputError({ code: "invalid-data", problem, remedy });
}

/** A column may be called "points" too, but sites have two coordinates for each entry of their other lists. */
export function isSites(data: Rows | Sites): data is Sites {
  if (typeof data !== "object" || data === null || !("points" in data)) return false;
  const lists: unknown[] = Object.values(data);
  return lists.length < 3 || !lists.every((list) => isList(list) && list.length === data.points?.length);
}

const isTable = (rows: object): rows is Table =>
  "cells" in rows && "columns" in rows && Array.isArray(rows.cells) && rows.cells.every(isList);

/** Also takes an object with an array for each column. */
export function toTable(rows: Rows): Table {
  if (typeof rows !== "object" || rows === null) refuseData(`The data cannot be ${String(rows)}.`, SHAPES);
  if (rows instanceof Promise) refuseData("The data are a promise.", "Add await.");
  if (ArrayBuffer.isView(rows) || rows instanceof ArrayBuffer) {
    refuseData("The data are bare numbers or bytes.", `${SHAPES} To read a file's content, use readTable.`);
  }
  if (isTable(rows)) return rows;
  return tableFromRecords(Symbol.iterator in rows ? [...rows] : recordsOfColumns(rows));
}

function recordsOfColumns(data: object): object[] {
  const columns = Object.entries(data).map(([name, values]: [string, unknown]) => ({
    name,
    values: isList(values) ? values : refuseData(`"${name}" in the data is not an array.`, SHAPES),
  }));
  const first = columns[0] ?? refuseData("The data have no columns.", SHAPES);
  const uneven = columns.find(({ values }) => values.length !== first.values.length);
  if (uneven) {
    refuseData(
      `The columns differ in length: "${first.name}" has ${first.values.length} and "${uneven.name}" has ${uneven.values.length}.`,
      "Give each column one entry for each row, with null where it is missing.",
    );
  }
  return Array.from(first.values, (_, i) => Object.fromEntries(columns.map(({ name, values }) => [name, values[i]])));
}

export interface ObserveOptions extends Partial<ObservationOptions> {
  /** Rasters by the names of their covariates. Each is sampled at the data if the table has no such column. */
  readonly raster?: Readonly<Record<string, RasterInput>>;
}

export async function observe(data: Data, options: ObserveOptions): Promise<Observations> {
  if (typeof data !== "object" || data === null) {
    refuseData(
      "The data must be a table, an array of rows, or observations.",
      'To give a path, import from "anisofield/node".',
    );
  }
  if (isSites(data)) {
    if (isList(data.points) && isList(data.values)) return data;
    refuseData(
      "Observations need the arrays `points` and `values`.",
      "Give both as Float64Arrays, with x, y, x, y, … in `points`.",
    );
  }
  const table = toTable(data);
  const { value, raster } = options;
  if (value !== undefined && raster) return toObservationsWithRasters(table, { ...options, value }, raster);
  if (value !== undefined) return toObservations(table, { ...options, value });
  throw new InputError({
    code: "missing-column",
    problem: `The column to model is not named. ${table.source} has ${table.columns.map((name) => `"${name}"`).join(", ")}.`,
    remedy: say`Name it with ${option("value")}.`,
  });
}

/** The frame of a reference system, where there is no table. Only degrees need points, to centre the plane on. */
export async function frameOfCrs(crs: string, points: Points = Float64Array.of(0, 0)): Promise<Frame> {
  const rows = Array.from({ length: points.length / 2 }, (_, i) => ({ x: points[2 * i], y: points[2 * i + 1] }));
  return (await toLocations(tableFromRecords(rows, { source: "The region" }), { crs })).frame;
}

export async function toPolygons(
  boundary: BoundaryInput | undefined,
  frame?: Frame,
): Promise<readonly Polygon[] | undefined> {
  if (boundary instanceof Uint8Array) return readBoundary(boundary, { frame });
  return boundary && "content" in boundary
    ? readBoundary(boundary.content, { source: boundary.source, frame })
    : boundary;
}

export function toMesh(mesh: MeshInput | undefined): Mesh | undefined {
  return mesh === undefined || mesh.vertices instanceof Float64Array ? (mesh as Mesh | undefined) : parseMesh(mesh);
}
