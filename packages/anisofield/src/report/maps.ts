import { distinctTimes, InputError, isInputError, option, say } from "@anisofield/core";
import * as pipeline from "@anisofield/pipeline";
import type { FitReportOptions, ReportMap } from "@anisofield/report";
import { withDefaults } from "../plugins";
import { quoteAll } from "../predict/covariates";
import { findPlaces } from "../predict/places";
import { intoPlane } from "../predict/plane";
import { placeInTime } from "../predict/times";
import type { Lattice, Places } from "../predict/types";
import type { ReportOptions } from "../report";
import { planSeries, timeSeries, type Entries } from "./series";

const CELLS_ALONG = 200;
const LEAST_CELLS_ALONG = 50;
/** With neither a mesh nor neighbours, every cell costs a solve with the data's covariance. */
const KRIGING_OPERATIONS = 4e9;

function cellsAlong(fit: pipeline.Fit): number {
  if (fit.model.meshes.length > 0 || fit.model.neighbours) return CELLS_ALONG;
  const count = fit.data.values.length / (pipeline.timesOf(fit).length || 1);
  const affordable = Math.sqrt(KRIGING_OPERATIONS / (count * (2 * count + 300)));
  return Math.max(Math.min(CELLS_ALONG, affordable), LEAST_CELLS_ALONG);
}

async function findGrid(fit: pipeline.Fit, options: ReportOptions): Promise<Places & { lattice: Lattice }> {
  const { mapAt: at, raster, boundary, missing, exceed = [] } = options;
  const found = await findPlaces(fit, {
    at,
    raster,
    boundary,
    missing,
    along: cellsAlong(fit),
    plane: at === undefined,
  });
  // A table may repeat its grid for each time, with covariates that change.
  const { lattice } = found.sites.columns?.time ? await placeInTime(fit, found, undefined) : found;
  if (!lattice) {
    throw new InputError({
      code: "not-a-grid",
      problem: say`The points of ${found.sites.source ?? option("mapAt")} are not the centres of a regular grid, so they make no map.`,
      remedy: say`Give such a table to ${option("mapAt")}, or the covariates with ${option("raster")}.`,
    });
  }
  if (found.fieldOnly && [exceed].flat().length > 0) {
    throw new InputError({
      code: "missing-covariate",
      problem: say`${option("exceed")} needs a map of the value, and that needs ${quoteAll(fit.data.covariates.map(({ name }) => name))} on a grid.`,
      remedy: say`Give the covariates with ${option("mapAt")} or ${option("raster")}.`,
    });
  }
  return { ...found, lattice };
}

/** A map shares its colours with the observations, so it is for one unit of exposure and no offset throughout. */
function sitesOf(fit: pipeline.Fit, { sites }: Places, { rows, times }: Entries): pipeline.PredictionSites {
  const picked = { ...pipeline.pickSites(sites, rows), columns: undefined };
  return times ? pipeline.atTimes(fit, picked, Float64Array.from(times)) : picked;
}

async function drawnMaps(fit: pipeline.Fit, options: ReportOptions): Promise<FitReportOptions> {
  const { seed, solver, signal, onProgress } = options;
  const places = await findGrid(fit, options);
  const { lattice, fieldOnly, clip } = places;
  const own = places.sites.columns?.time;
  const times = own ? distinctTimes(own) : pipeline.timesOf(fit);
  const time = times.at(-1);
  const rows = Array.from(lattice.cells.keys()).filter((row) => !own || own[row] === time);
  const plan = times.length > 1 ? planSeries(lattice, times, own) : undefined;
  // The large map and the small ones are one prediction, since conditioning on the data is most of its cost.
  const sites = sitesOf(fit, places, {
    rows: rows.concat(plan?.rows ?? []),
    times: time === undefined ? undefined : rows.map(() => time).concat(plan?.times ?? []),
  });
  const runtime = { seed, solver, signal, onProgress, plugins: withDefaults(options.plugins) };
  const exceed = [...new Set([options.exceed ?? []].flat())];
  const result = await pipeline.predict(fit, sites, { ...runtime, exceed, fieldOnly, clip, preview: true });

  const cells = Int32Array.from(rows, (row) => lattice.cells[row]);
  const { grid, place } = await intoPlane(fit, { ...lattice, cells }, places.sites.points);
  const shown = (values: Float64Array): Float64Array =>
    place(Float64Array.from(rows, (_, i) => (Number.isNaN(result.mean[i]) ? NaN : values[i])));
  const map: ReportMap = {
    ...{ grid, time, fieldOnly, mean: shown(result.mean), sd: shown(result.sd) },
    exceedance: exceed.map((threshold, t) => ({ threshold, values: shown(result.exceedance[t]) })),
    covariates: (sites.covariates ?? []).flatMap(({ name, values }) =>
      values instanceof Float64Array ? [{ name, values: shown(values) }] : [],
    ),
  };
  if (!plan) return { map };
  const small = { sites: sitesOf(fit, places, plan), mean: result.mean.subarray(rows.length), fieldOnly };
  return { map, series: await timeSeries(fit, plan, small, runtime) };
}

/** The predictions that the report of a fit draws. */
export async function reportMaps(fit: pipeline.Fit, options: ReportOptions): Promise<FitReportOptions> {
  try {
    return await drawnMaps(fit, options);
  } catch (error) {
    // A map that nobody asked for must not cost the report: a sliver of a region, say, may hold no cell.
    const asked = options.mapAt ?? options.raster ?? options.boundary ?? options.exceed;
    if (isInputError(error) && error.code === "no-sites" && asked === undefined) return {};
    throw error;
  }
}
