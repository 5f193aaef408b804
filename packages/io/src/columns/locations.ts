import type { Frame, Points } from "@anisofield/core";
import type { Table } from "../table/table";
import { findCoordinates, interleave } from "./coordinates";
import { readCoordinates } from "./degrees";
import { chooseFrame } from "./frame";
import { statedCrs, type ObservationOptions } from "./observations";
import { columnReader } from "./reader";

/** The rows that have both coordinates, in the plane that `toObservations` would choose for them. */
export async function toLocations(
  table: Table,
  options: Pick<ObservationOptions, "x" | "y" | "crs" | "missing"> = {},
): Promise<{ points: Points; frame: Frame }> {
  const { crs, planar } = await statedCrs(options.crs);
  const columns = findCoordinates(table, { x: options.x, y: options.y, degreesFirst: crs?.geographic ?? false });
  const reader = columnReader(table, options.missing);
  const [x, y] = readCoordinates(table, columns, reader);
  const known = (_: number, i: number): boolean => !Number.isNaN(x[i] + y[i]);
  const given = interleave(x.filter(known), y.filter(known));
  const { frame, points } = await chooseFrame(table, columns, {
    points: given,
    rows: table.rows.filter(known),
    crs,
    planar,
  });
  return { points, frame };
}
