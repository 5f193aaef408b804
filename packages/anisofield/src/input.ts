import {
  InputError,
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
  type ObservationOptions,
  type Table,
} from "@anisofield/io";
import { parseMesh, type MeshJson } from "@anisofield/mesh";

/** A table from `readTable`, or one object for each row. */
export type Rows = Table | readonly object[];

export type Data = Rows | Observations;

/** Polygons in the model's plane, or the content of a GeoJSON file or a zipped shapefile. */
export type BoundaryInput =
  readonly Polygon[] | Uint8Array | { readonly content: Uint8Array | string; readonly source?: string };

export type MeshInput = Mesh | MeshJson;

export const isSites = (data: Rows | Sites): data is Sites => "points" in data;

export function toTable(rows: Rows): Table {
  return "cells" in rows ? rows : tableFromRecords([...rows]);
}

export async function observe(data: Data, options: Partial<ObservationOptions>): Promise<Observations> {
  if (typeof data !== "object" || data === null) {
    const problem = "The data must be a table, an array of rows, or observations.";
    throw new InputError({ code: "invalid-data", problem, remedy: 'To give a path, import from "anisofield/node".' });
  }
  if (isSites(data)) return data;
  const table = toTable(data);
  const { value } = options;
  if (value !== undefined) return toObservations(table, { ...options, value });
  throw new InputError({
    code: "missing-column",
    problem: `The column to model is not named. ${table.source} has ${table.columns.map((name) => `"${name}"`).join(", ")}.`,
    remedy: "Name it with --value.",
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
