import { createCheck, option, say, type Check, type Frame, type Observations, type Points } from "@anisofield/core";
import { splitNames } from "../columns/lists";
import { foldName, matchColumns } from "../columns/names";
import { toObservations, type ObservationOptions } from "../columns/observations";
import { toSites } from "../columns/sites";
import { reproject, resolveCrs, WGS84 } from "../geo/crs";
import { frameTransform } from "../geo/plane";
import { count, list, quote, refusal } from "../messages";
import type { Table } from "../table/table";
import { sampleRaster, type Raster } from "./grid";
import { gdalLine } from "./messages";
import { readRaster } from "./read";
import type { SideFiles } from "./side-files";

/** A raster, or the content of a GeoTIFF or an ESRI ASCII grid, with the files beside it by their names. */
export type RasterInput =
  Raster | Uint8Array | { readonly content: Uint8Array; readonly source?: string; readonly sideFiles?: SideFiles };

async function open(input: RasterInput, source: string): Promise<Raster> {
  if ("grid" in input) return input;
  return "content" in input ? readRaster(input.content, { ...input, source }) : readRaster(input, { source });
}

function checkSystems({ crs, crsUnread }: Raster, frame: Frame, name: string, source: string): Check[] {
  if (crsUnread && frame.crs !== null) {
    const target = /^EPSG:\d+$/.test(frame.crs) ? frame.crs : WGS84;
    const remedy = `Convert it with: ${gdalLine(`gdalwarp -t_srs ${target} -dstalpha`, source)}`;
    throw refusal("invalid-crs", `${source} is in a reference system that is not understood.`, remedy);
  }
  if (crs === WGS84 && frame.crs === null) {
    const problem = `${source} is in longitude and latitude, but the fit is in coordinates of no known reference system.`;
    const remedy = say`Give the data's system with ${option("crs")}, or give the raster in the data's coordinates.`;
    throw refusal("crs-mismatch", problem, remedy);
  }
  const named = crs !== null || crsUnread === true;
  if (named === (frame.crs !== null)) return [];
  const message = `${named ? "The fit" : source} names no reference system, so the raster of ${quote(name)} is taken to be in the data's coordinates.`;
  const remedy = named
    ? say`If it is not, give the data's system with ${option("crs")}.`
    : "If it is not, export it with an EPSG code, or keep its .prj file beside it.";
  return [createCheck("note", "raster-crs", message, remedy)];
}

function describeExtent(points: ArrayLike<number>): string {
  const span = (axis: number): string => {
    let [least, most] = [Infinity, -Infinity];
    for (let i = axis; i < points.length; i += 2) {
      if (Number.isFinite(points[i])) [least, most] = [Math.min(least, points[i]), Math.max(most, points[i])];
    }
    return [least, most].map((bound) => Number(bound.toPrecision(7))).join(" to ");
  };
  return `x from ${span(0)} and y from ${span(1)}`;
}

/** A covariate's value in the cell under each point, or NaN. `points` are in the coordinates of the frame's data. */
export async function sampleCovariate(
  input: RasterInput,
  { name, frame, points }: { readonly name: string; readonly frame: Frame; readonly points: Points },
): Promise<{ values: Float64Array; source: string; checks: Check[] }> {
  const source = ("source" in input && input.source) || `the raster of ${quote(name)}`;
  const raster = await open(input, source);
  const { crs, grid } = raster;
  const checks = checkSystems(raster, frame, name, source);
  const placed = crs && frame.crs ? await reproject(points, { from: frame.crs, to: crs }) : points;
  const inDegrees =
    crs && frame.crs ? (await resolveCrs(crs)).geographic : frame.projection !== null && Math.abs(grid.north) <= 100;
  const values = sampleRaster(inDegrees ? { ...raster, crs: WGS84 } : raster, placed);
  if (values.every(Number.isNaN)) {
    const { west, north, columns, rows, cellWidth, cellHeight } = grid;
    const own = describeExtent([west, north, west + columns * cellWidth, north - rows * cellHeight]);
    const problem = `${source} has no value at any of the points. It has ${own}; the points have ${describeExtent(placed)}.`;
    const remedy = say`Check the file given to ${option("raster")}, its units and its reference system.`;
    throw refusal("outside-raster", problem, remedy);
  }
  return { values, source, checks };
}

/** As `toObservations`, where a covariate that the table lacks comes from the raster of its name. */
export async function toObservationsWithRasters(
  table: Table,
  options: ObservationOptions,
  rasters: Readonly<Record<string, RasterInput>>,
): Promise<Observations> {
  const { covariates = [], factors = [], curves = [] } = options;
  const wanted = splitNames(table, [...covariates, ...factors, ...curves]).map(foldName);
  const checks: Check[] = [];
  const lacking = Object.entries(rasters).filter(([name]) => {
    if (!wanted.includes(foldName(name))) {
      const message = `${quote(name)} has a raster but is not a covariate, so the fit does not use it.`;
      checks.push(createCheck("warning", "raster-unused", message, say`Add it to ${option("covariates")}.`));
    } else if (matchColumns(table, name).length > 0) {
      const message = `The fit takes ${quote(name)} from its column in ${table.source}, and not from its raster.`;
      checks.push(createCheck("note", "raster-unused", message, "To take it from the raster, rename the column."));
    } else return true;
    return false;
  });

  const [columns, cells, holed] = [[...table.columns], [...table.cells], [] as string[]];
  if (lacking.length > 0) {
    // A table's observations always have a frame.
    const frame = (await toObservations(table, { ...options, covariates: [], factors: [], curves: [] })).frame as Frame;
    const sites = await toSites(table, { frame, missing: options.missing });
    const points = (await frameTransform(frame)).fromPlane(sites.points);
    for (const [name, input] of lacking) {
      const { values, source, checks: found } = await sampleCovariate(input, { name, frame, points });
      const holes = values.filter((value, i) => Number.isNaN(value) && Number.isFinite(points[2 * i])).length;
      if (holes > 0) holed.push(`${source} has no value at ${count(holes, "row")}`);
      columns.push(name);
      cells.push(Array.from(values, (value) => (Number.isNaN(value) ? "" : value)));
      checks.push(...found);
    }
  }
  const observations = await toObservations({ ...table, columns, cells }, options);
  const explained = (observations.checks ?? []).map((check) => {
    if (check.code !== "rows-dropped" || holed.length === 0) return check;
    const remedy = "To use those rows, give a raster that covers them, or leave the covariate out.";
    return createCheck(check.severity, check.code, `${check.message} ${list(holed)}.`, remedy);
  });
  return { ...observations, checks: [...explained, ...checks] };
}
