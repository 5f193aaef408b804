import { InputError, option, say, type Check } from "@anisofield/core";
import { refuseOption } from "@anisofield/core/options";
import { frameTransform, readCellColumns } from "@anisofield/io";
import { formatNumber, type Fit, type TotalCells } from "@anisofield/pipeline";
import { isSites, toTable } from "../input";
import { planCovariates, quoteAll } from "../predict/covariates";
import { findLattice } from "../predict/grid";
import { addCovariates, readSites } from "../predict/places";
import { readingOf, roleNotes } from "../predict/roles";
import { latticeAreas } from "./areas";
import { cellsOfRegions } from "./regions";
import type { TotalOptions } from "./types";

type Found = { cells: TotalCells; checks: readonly Check[] };

/** What describes one measurement, and not the expected value that is summed. */
const OF_A_MEASUREMENT = ["trials", "error"];

async function areasOfGrid({ data: { frame } }: Fit, inPlane: Float64Array, asked: boolean): Promise<Float64Array> {
  const lattice = await findLattice((await frameTransform(frame)).fromPlane(inPlane), frame);
  const areas = lattice && latticeAreas(lattice, frame.projection !== null || lattice.crs !== frame.crs);
  if (areas && asked) return areas;
  const usual = say`Give ${option("area")} a number, or the name of a column`;
  if (asked)
    refuseOption(say`${option("area", "auto")} needs cells on a regular grid, and these are not.`, say`${usual}.`);
  const typical = areas?.find(Number.isFinite);
  const hint = typical
    ? say`, or ${option("area", "auto")} to take it from their grid, where it is about ${formatNumber(typical)}`
    : "";
  return refuseOption("The area of the cells is not given.", say`${usual}${hint}.`);
}

async function cellsOfTable(fit: Fit, at: NonNullable<TotalOptions["at"]>, options: TotalOptions): Promise<Found> {
  const { x, y, missing, dateOrder, area, by } = options;
  const { frame } = fit.data;
  const table = isSites(at) ? undefined : toTable(at);
  // The command line gives a number as text.
  const size = area === undefined || String(area).trim() === "" ? NaN : Number(area);
  const column = area !== undefined && area !== "auto" && Number.isNaN(size) ? String(area) : undefined;
  if (size <= 0 || size === Infinity)
    refuseOption(say`${option("area")} cannot be ${size}.`, "Give a number above 0, or a column.");
  if (!table && (column ?? by) !== undefined) {
    refuseOption(say`Sites have no columns for ${option(column ? "area" : "by")}.`, "Give the cells as rows.");
  }
  const covariates = planCovariates(fit, options.raster).others;
  const reading = { ...readingOf(fit, false), trials: undefined, error: undefined };
  const { checks, ...sites } = table
    ? await readSites(
        table,
        { ...reading, frame, x, y, missing, dateOrder, covariates },
        say`Or give it with ${option("raster")}.`,
      )
    : { ...(at as TotalCells), checks: [] };
  const own = table && readCellColumns(table, { area: column, by, missing });
  const areas =
    own?.areas ??
    (size > 0
      ? new Float64Array(sites.points.length / 2).fill(size)
      : await areasOfGrid(fit, sites.points, area === "auto"));
  return { cells: { ...sites, areas, regions: own?.regions }, checks };
}

function requireRasters(fit: Fit, { raster }: TotalOptions): void {
  const lacking = planCovariates(fit, raster)
    .others.map(({ name }) => name)
    .filter((name) => name !== fit.data.time?.covariate);
  if (lacking.length === 0) return;
  const rasters = lacking.map((name) => [" ", option("raster", `"${name}=FILE.tif"`)]);
  throw new InputError({
    code: "missing-covariate",
    problem: `The regions have no values of ${quoteAll(lacking)}, which the model uses.`,
    remedy: say`Give${rasters}, or a table of cells with ${option("at")}.`,
  });
}

/** The cells to sum, with their covariates. `times` is how many they will be summed at. */
export async function findCells(fit: Fit, options: TotalOptions, times: number): Promise<Found> {
  const { at, regions, name, cell, raster } = options;
  const { frame, columns = {} } = fit.data;
  let found: Found;
  if (at !== undefined) found = await cellsOfTable(fit, at, options);
  else if (regions === undefined) {
    const remedy = say`Give cells with ${option("at")} and ${option("area")}, or polygons with ${option("regions")}.`;
    refuseOption("A total needs cells or regions to sum over.", remedy);
  } else {
    requireRasters(fit, options);
    found = { cells: await cellsOfRegions(regions, frame, { name, cell, times }), checks: [] };
  }
  const { sites, checks } = await addCovariates(
    fit,
    found.cells,
    raster,
    (await frameTransform(frame)).fromPlane(found.cells.points),
  );
  const summed = Object.entries(columns).filter(([key]) => !OF_A_MEASUREMENT.includes(key));
  const notes = roleNotes({ ...fit, data: { ...fit.data, columns: Object.fromEntries(summed) } }, sites);
  return { cells: sites, checks: [...found.checks, ...checks, ...notes] };
}
