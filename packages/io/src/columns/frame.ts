import { type Check, type Frame, option, type Points, say } from "@anisofield/core";
import { checkForDegrees, checkSystem, DISTORTION_LIMIT, percent } from "../geo/checks";
import { resolveCrs, WGS84, type Crs } from "../geo/crs";
import { centredPlane, frameTransform } from "../geo/plane";
import { quote, refusal } from "../messages";
import type { Table } from "../table/table";
import { checkDegrees, firstBeyondDegrees, namesDegrees, ownCrs, type CoordinateColumns } from "./coordinates";
import { coordinateName } from "./names";

/** Lengths double at the edge of a hemisphere. */
const HEMISPHERE = 1;

/** Decides what the coordinates are, and projects them if they are degrees. */
export async function chooseFrame(
  table: Table,
  columns: CoordinateColumns,
  { points, rows, planar, crs: given }: { points: Points; rows: Int32Array; planar: boolean; crs?: Crs },
): Promise<{ frame: Frame; points: Points; checks: Check[] }> {
  const [x, y] = [table.columns[columns.x], table.columns[columns.y]];
  const own = planar ? null : ownCrs(table, columns);
  const crs = given ?? (own === null ? undefined : await resolveCrs(own, table.source));
  const named = !planar && namesDegrees(table, columns);
  const located = { source: table.source, x, y, points, rows };

  if (!(crs?.geographic ?? named)) {
    if (crs && named && firstBeyondDegrees(points) < 0) {
      throw refusal(
        "crs-mismatch",
        `${table.source}: ${quote(x)} and ${quote(y)} hold degrees, but ${quote(crs.name)} is a projected system.`,
        say`${option("crs")} says what the coordinates are in. Leave it out, and degrees are projected for you.`,
      );
    }
    const unit = crs?.unit ?? coordinateName(x)?.unit ?? null;
    // A unit in the column's name, as in "x_km", settles it.
    const doubt = planar || (!crs && unit) ? undefined : checkForDegrees(located, crs);
    const checks = doubt ? [doubt] : crs ? await checkSystem(located, crs) : [];
    return { points, checks, frame: { x, y, unit, crs: crs?.name ?? null, projection: null } };
  }

  const otherwise = say`If the coordinates are not degrees, give their system with ${option("crs")}, or ${option("crs", "none")}.`;
  checkDegrees(table, columns, { points, rows, otherwise });
  const { projection, centre, distortion } = centredPlane(points, crs);
  if (!(distortion < 1e4)) {
    const problem = `${table.source} has points on opposite sides of the Earth, which no plane can hold.`;
    throw refusal("invalid-degrees", problem, "Check the coordinates, or fit one region at a time.");
  }
  const frame = { x, y, unit: "km", crs: crs?.name ?? WGS84, projection };
  const large = distortion > DISTORTION_LIMIT;
  const check: Check = {
    code: "projection",
    severity: large ? "warning" : "note",
    message:
      `Longitude and latitude are projected stereographically around ${centre}: lengths are in km and azimuths ` +
      `from true north there. The largest distortion of lengths is ${percent(distortion)}.` +
      (distortion > HEMISPHERE
        ? " The region is too large for one plane: the range and the anisotropy mean little."
        : ""),
    remedy: large ? "Check for stray coordinates, or fit smaller regions one at a time." : "",
  };
  const checks = [check, ...(crs ? await checkSystem(located, crs) : [])];
  return { frame, checks, points: (await frameTransform(frame)).toPlane(points) };
}
