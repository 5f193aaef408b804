import { createCheck, InputError, option, say } from "@anisofield/core";
import type { Check, Covariate, Frame, Phrase, Points } from "@anisofield/core";
import { readGeoTiff, reproject, sampleRaster, type Raster } from "@anisofield/io";
import { extent } from "@anisofield/mesh";
import { formatNumber, type Fit } from "@anisofield/pipeline";
import { longitudeNear, WGS84 } from "./grid";
import type { PredictOptions, RasterInput } from "./types";

type Stored = Fit["data"]["covariates"][number];

export const quoteAll = (names: readonly string[]): string => names.map((name) => `"${name}"`).join(", ");

const sameName = (a: string, b: string): boolean => a.trim().toLowerCase() === b.trim().toLowerCase();

function refuse(code: string, problem: string | Phrase, remedy: string | Phrase): never {
  throw new InputError({ code, problem, remedy });
}

/** The covariates that rasters and coordinates give, and those that are left for a table. */
export function planCovariates(
  { data }: Fit,
  rasters: PredictOptions["raster"] = {},
): {
  readonly fromRasters: ReadonlyMap<Stored, RasterInput>;
  readonly fromCoordinates: readonly Stored[];
  readonly others: readonly Stored[];
} {
  const { covariates, frame } = data;
  const fromRasters = new Map<Stored, RasterInput>();
  for (const [name, raster] of Object.entries(rasters)) {
    const covariate =
      covariates.find((each) => each.name === name) ?? covariates.find((each) => sameName(each.name, name));
    const known =
      covariates.length > 0
        ? `Name one of ${quoteAll(covariates.map((each) => each.name))}.`
        : "Leave it out: the fit has none.";
    fromRasters.set(
      covariate ??
        refuse("unknown-covariate", say`${option("raster")} names "${name}", which is no covariate of the fit.`, known),
      raster,
    );
  }
  const rest = covariates.filter((covariate) => !fromRasters.has(covariate));
  const isCoordinate = ({ kind, name }: Stored): boolean => kind === "number" && (name === frame.x || name === frame.y);
  return {
    fromRasters,
    fromCoordinates: rest.filter(isCoordinate),
    others: rest.filter((each) => !isCoordinate(each)),
  };
}

/** `points` are in the data's coordinates. */
export function coordinateCovariate(frame: Frame, { name, values: fitted }: Stored, points: Points): Covariate {
  const axis = name === frame.x ? 0 : 1;
  const values = new Float64Array(points.length / 2).map((_, i) => points[2 * i + axis]);
  if (axis === 1 || frame.projection === null) return { kind: "number", name, values };
  // The coefficient is for longitudes as the data wrote them, from −180 or from 0.
  const { minX, maxX } = extent(Float64Array.from(fitted.flatMap((value) => [Number(value), 0])));
  return { kind: "number", name, values: values.map((value) => longitudeNear(value, (minX + maxX) / 2)) };
}

async function openRaster(input: RasterInput, name: string): Promise<Raster & { source: string }> {
  const source = ("source" in input && input.source) || `the raster of "${name}"`;
  if ("grid" in input) return { ...input, source };
  return { ...(await readGeoTiff(input instanceof Uint8Array ? input : input.content, { source })), source };
}

/** The value of the cell under each point. `points` are in the data's coordinates. */
export async function rasterCovariate(
  { data: { frame }, model }: Fit,
  { kind, name }: Stored,
  input: RasterInput,
  points: Points,
): Promise<{ covariate: Covariate; checks: Check[] }> {
  const raster = await openRaster(input, name);
  const { source, crs, grid } = raster;
  const checks: Check[] = [];
  if (crs === WGS84 && frame.crs === null) {
    const problem = `${source} is in longitude and latitude, but the fit is in coordinates of no known reference system.`;
    refuse(
      "crs-mismatch",
      problem,
      say`Fit again with ${option("crs")}, or give the raster in the data's coordinates.`,
    );
  }
  if ((crs === null) !== (frame.crs === null)) {
    const message = `${crs === null ? source : "The fit"} names no reference system, so the raster of "${name}" is taken to be in the data's coordinates.`;
    const remedy =
      crs === null ? "If it is not, export it with an EPSG code." : say`If it is not, fit again with ${option("crs")}.`;
    checks.push(createCheck("note", "raster-crs", message, remedy));
  }
  const placed = crs && frame.crs ? await reproject(points, { from: frame.crs, to: crs }) : points;
  const wraps = frame.projection !== null && (crs === null || crs === frame.crs) && Math.abs(grid.north) <= 100;
  const values = sampleRaster(wraps ? { ...raster, crs: WGS84 } : raster, placed);
  if (values.every(Number.isNaN)) {
    const span = (...bounds: number[]): string => {
      const [west, east, south, north] = bounds.map((bound) => formatNumber(bound, 5));
      return `x from ${west} to ${east} and y from ${south} to ${north}`;
    };
    const { minX, maxX, minY, maxY } = extent(placed);
    const own = span(
      grid.west,
      grid.west + grid.columns * grid.cellWidth,
      grid.north - grid.rows * grid.cellHeight,
      grid.north,
    );
    const problem = `${source} has no value at any of the points. It has ${own}; the points have ${span(minX, maxX, minY, maxY)}.`;
    refuse(
      "outside-raster",
      problem,
      say`Check the file given to ${option("raster")}, its units and its reference system.`,
    );
  }
  if (kind === "number") return { covariate: { kind, name, values }, checks };

  const levels = model.design.factors.find((factor) => factor.name === name)?.levels ?? [];
  const byCode = new Map(levels.map((level) => [Math.fround(Number(level)), level]));
  const toLevel = (code: number): string =>
    byCode.get(Math.fround(code)) ??
    refuse(
      "unseen-level",
      `${source} holds ${code}, a level of "${name}" that the fit has not seen. It knows ${quoteAll(levels)}.`,
      say`Recode those cells or mark them as no data. A factor of words needs a table, given with ${option("at")}.`,
    );
  return {
    covariate: { kind, name, values: Array.from(values, (code) => (Number.isNaN(code) ? null : toLevel(code))) },
    checks,
  };
}
