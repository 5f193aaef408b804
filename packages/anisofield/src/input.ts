import { InputError, type Frame, type Mesh, type Observations, type Polygon, type Sites } from "@anisofield/core";
import { readBoundary, tableFromRecords, toObservations, type ObservationOptions, type Table } from "@anisofield/io";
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
