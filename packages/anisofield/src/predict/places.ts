import { createCheck, InputError, isInputError, option, phrasesOf, say } from "@anisofield/core";
import type { Check, Phrase, Points, Polygon, Sites } from "@anisofield/core";
import { frameTransform, tableColumns, toSites, type SiteOptions, type Table } from "@anisofield/io";
import type { Fit, PredictionSites } from "@anisofield/pipeline";
import { coordinateColumns } from "../columns";
import { isSites, toPolygons, toTable } from "../input";
import { coordinateCovariate, planCovariates, quoteAll, rasterCovariate } from "./covariates";
import { findLattice, layGrid, regionOf, unwrap, type GridOptions } from "./grid";
import { readingOf, roleNotes } from "./roles";
import type { Located, Places, PredictOptions } from "./types";

export async function findPlaces(fit: Fit, options: PredictOptions & GridOptions): Promise<Places> {
  const { at } = options;
  const { frame } = fit.data;
  const column = (["x", "y", "value"] as const).find((name) => options[name] !== undefined);
  if (column && at === undefined) {
    const problem = say`${option(column)} names a column of ${option("at")}, and a grid has none.`;
    const remedy = say`Leave it out, or give ${option("at")} in place of ${option("grid")}.`;
    throw new InputError({ code: "invalid-option", problem, remedy });
  }
  const boundary = await toPolygons(options.boundary, frame);
  const { others } = planCovariates(fit, options.raster);
  const ofPlace = others.map(({ name }) => name).filter((name) => name !== fit.data.time?.covariate);
  const lacking = at === undefined && !options.fieldOnly ? ofPlace : [];
  const fieldOnly = options.fieldOnly === true || lacking.length > 0;
  const fallback = lacking.length > 0 ? [fieldInstead(fit, lacking, options)] : [];
  const located =
    at === undefined
      ? await onGrid(fit, boundary ?? regionOf(fit), options)
      : await atPoints(fit, at, { ...readingOf(fit, fieldOnly), covariates: fieldOnly ? [] : others }, options);

  const { sites, checks, holes } = fieldOnly
    ? { sites: located.sites, checks: [], holes: { names: [], count: 0 } }
    : await addCovariates(fit, located.sites, options.raster, located.points);
  const notes = [...fallback, ...located.checks, ...(fieldOnly ? [] : roleNotes(fit, sites)), ...checks];
  return { ...located, sites, checks: notes, holes, fieldOnly, clip: at === undefined ? undefined : boundary };
}

/** The sites with the covariates that rasters and coordinates give. `points` are the sites in the data's coordinates. */
export async function addCovariates<Given extends Sites>(
  fit: Fit,
  sites: Given,
  rasters: PredictOptions["raster"],
  points: Points,
): Promise<Pick<Places, "checks" | "holes"> & { sites: Given }> {
  const { fromRasters, fromCoordinates } = planCovariates(fit, rasters);
  const added = fromCoordinates.map((stored) => coordinateCovariate(fit.data.frame, stored, points));
  const checks: Check[] = [];
  const [holed, isHole] = [new Set<string>(), new Uint8Array(points.length / 2)];
  for (const [stored, raster] of fromRasters) {
    const sampled = await rasterCovariate(fit, stored, raster, points);
    added.push(sampled.covariate);
    checks.push(...sampled.checks);
    const { values } = sampled.covariate;
    for (let i = 0; i < values.length; i++) {
      if ((values[i] !== null && !Number.isNaN(values[i])) || Number.isNaN(points[2 * i])) continue;
      isHole[i] = 1;
      holed.add(stored.name);
    }
  }
  const own = (sites.covariates ?? []).filter(({ name }) => !added.some((other) => other.name === name));
  const holes = { names: [...holed], count: isHole.reduce((sum, one) => sum + one, 0) };
  return { sites: { ...sites, covariates: [...own, ...added] }, checks, holes };
}

function fieldInstead({ summary }: Fit, lacking: readonly string[], { exceed = [] }: PredictOptions): Check {
  const cause = `The grid has no values of ${quoteAll(lacking)}`;
  const rasters = lacking.map((name) => [" ", option("raster", `"${name}=FILE.tif"`)]);
  const remedy = say`Give${rasters}, a table with ${option("at")}, or ${option("fieldOnly")}.`;
  // A threshold for the value would be taken for one for the field, in silence.
  if ([exceed].flat().length > 0) {
    throw new InputError({
      code: "missing-covariate",
      problem: say`${cause}, which ${option("exceed")} needs.`,
      remedy,
    });
  }
  const scale = summary.model.transform === "none" ? "" : `, on the ${summary.model.transform} scale`;
  const message = `${cause}, so this is a map of the field alone${scale}: not "${summary.data.value}" itself, but its departure from what the covariates explain.`;
  return createCheck("warning", "field-only", message, remedy);
}

async function onGrid({ data: { frame } }: Fit, region: readonly Polygon[], options: GridOptions): Promise<Located> {
  const { lattice, centres, points: inPlane } = await layGrid(frame, region, options);
  const projected = frame.projection !== null && options.plane === true;
  let points = centres;
  if (frame.projection !== null)
    points = projected ? (await frameTransform(frame)).fromPlane(inPlane) : unwrap(centres, 0);
  const columns = [
    ...coordinateColumns(frame, points),
    ...(projected ? coordinateColumns({ x: "plane_x", y: "plane_y" }, inPlane) : []),
  ];
  return { sites: { source: "the grid", points: inPlane }, points, columns, lattice, checks: [] };
}

async function atPoints(
  { data: { frame }, summary }: Fit,
  at: NonNullable<PredictOptions["at"]>,
  reading: Partial<SiteOptions>,
  { x, y, value, missing, dateOrder, cell, plane }: PredictOptions,
): Promise<Located> {
  if (typeof at !== "object" || at === null) {
    const problem = "The points must be a table, an array of rows, or sites.";
    throw new InputError({ code: "invalid-data", problem, remedy: 'To give a path, import from "anisofield/node".' });
  }
  if (cell !== undefined || plane) {
    const problem = say`${option(plane ? "plane" : "cell")} is for a grid.`;
    const remedy = say`Leave it out, or give ${option("grid")} in place of ${option("at")}.`;
    throw new InputError({ code: "invalid-option", problem, remedy });
  }
  const otherwise = say`Or give it with ${option("raster")}, or use ${option("fieldOnly")}.`;
  const table = isSites(at) ? undefined : toTable(at);
  const { checks, ...sites } = table
    ? await readSites(
        table,
        { ...reading, frame, x, y, missing, dateOrder, value: value ?? summary.data.value },
        otherwise,
      )
    : { ...(at as PredictionSites), checks: [] };
  if (table && value !== undefined && !sites.values) {
    const problem = `${table.source} has no column "${value}". Its columns are ${quoteAll(table.columns)}.`;
    throw new InputError({
      code: "missing-column",
      problem,
      remedy: say`Name the true values with ${option("value")}, or leave it out.`,
    });
  }
  const points = (await frameTransform(frame)).fromPlane(sites.points);
  const columns = table ? tableColumns(table) : coordinateColumns(frame, points);
  return { sites, points, columns, lattice: await findLattice(points, frame), checks };
}

/** `otherwise` is a further remedy for a covariate that the table lacks. */
export async function readSites(table: Table, options: SiteOptions, otherwise: Phrase): ReturnType<typeof toSites> {
  try {
    return await toSites(table, options);
  } catch (error) {
    if (!isInputError(error) || error.code !== "missing-column") throw error;
    const { code, problem } = error;
    if (!options.covariates?.some(({ name }) => problem.includes(`no column "${name}"`))) throw error;
    const { cause, remedy } = phrasesOf(error);
    throw new InputError({ code, problem: cause, remedy: say`${remedy} ${otherwise}` });
  }
}
