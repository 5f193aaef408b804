import { InputError, isInputError, option, say, type Check } from "@anisofield/core";
import { acceptDeclared, reportOptions } from "@anisofield/core/options";
import { frameTransform, reproject, sampleRaster } from "@anisofield/io";
import { extent } from "@anisofield/mesh";
import type { Comparison, Fit } from "@anisofield/pipeline";
import type { ReportMap } from "@anisofield/report";
import { cellCentres, layGrid, rasterize, WGS84 } from "./predict/grid";
import { findPlaces } from "./predict/places";
import { predictAt } from "./predict/predict";
import type { Lattice, PredictOptions } from "./predict/types";
import { withWarnings } from "./warnings";

const CELLS_ALONG = 200;
const LEAST_CELLS_ALONG = 50;
/** With neither a mesh nor neighbours, every cell costs a solve with the data's covariance. */
const KRIGING_OPERATIONS = 4e9;

export interface ReportOptions extends Pick<
  PredictOptions,
  "raster" | "boundary" | "missing" | "seed" | "solver" | "plugins" | "signal" | "onProgress"
> {
  /** The centres of a regular grid, with the covariates there. Without them, or `raster`, the map is of the field. */
  readonly mapAt?: PredictOptions["at"];
  /** For simulated data, the true values by the names of the parameters. */
  readonly truth?: Readonly<Record<string, number>>;
}

// The report package's own type would bring in Observable Plot's, which a Node project cannot check without the DOM's.
export interface Report {
  /** One file that needs no network. */
  readonly html: string;
  readonly figures: readonly Readonly<Record<"name" | "title" | "caption" | "svg", string>>[];
  /** Warnings about the call's options. Absent if there are none. */
  readonly checks?: readonly Check[];
}

/** The report of a fit, with its maps, or of a comparison. */
export async function report(subject: Fit | Comparison, options: ReportOptions = {}): Promise<Report> {
  const accepted = acceptDeclared(reportOptions(), options);
  return withWarnings(await draw(subject, accepted.options), accepted.checks);
}

async function draw(subject: Fit | Comparison, options: ReportOptions): Promise<Report> {
  const { truth, signal, onProgress } = options;
  const map = "fits" in subject ? undefined : await reportMap(subject, options);
  signal?.throwIfAborted();
  onProgress?.({ stage: "Drawing the report", done: 0 });
  // The plotting library takes a while to load, and most calls draw nothing.
  const pages = await import("@anisofield/report");
  return "fits" in subject ? pages.comparisonReport(subject) : pages.fitReport(subject, { map, truth });
}

async function reportMap(fit: Fit, options: ReportOptions): Promise<ReportMap | undefined> {
  const { mapAt: at, raster, boundary, missing, seed, solver, plugins, signal, onProgress } = options;
  const count = fit.data.values.length;
  const affordable =
    fit.model.meshes.length > 0 || fit.model.neighbours
      ? Infinity
      : Math.sqrt(KRIGING_OPERATIONS / (count * (2 * count + 300)));
  const along = Math.max(Math.min(CELLS_ALONG, affordable), LEAST_CELLS_ALONG);
  const settings = { at, raster, boundary, missing, seed, solver, plugins, signal, onProgress };
  try {
    const places = await findPlaces(fit, { ...settings, along, plane: at === undefined });
    const { lattice } = places;
    if (!lattice) {
      throw new InputError({
        code: "not-a-grid",
        problem: say`The points of ${places.sites.source ?? option("mapAt")} are not the centres of a regular grid, so they make no map.`,
        remedy: say`Give such a table to ${option("mapAt")}, or the covariates with ${option("raster")}.`,
      });
    }
    // The map shares its colours with the observations, so it is for one unit of exposure and no offset throughout.
    const sites = { ...places.sites, columns: undefined };
    const { mean, sd, summary } = await predictAt(fit, { ...places, sites }, { ...settings, preview: true });
    const { grid, place } = await intoPlane(fit, lattice, places.sites.points);
    const shown = (values: Float64Array): Float64Array =>
      place(values.map((value, i) => (Number.isNaN(mean[i]) ? NaN : value)));
    const covariates = (places.sites.covariates ?? []).flatMap(({ name, values }) =>
      values instanceof Float64Array ? [{ name, values: shown(values) }] : [],
    );
    return { grid, mean: place(mean), sd: place(sd), fieldOnly: summary.fieldOnly, covariates };
  } catch (error) {
    // A map that nobody asked for must not cost the report: a sliver of a region, say, may hold no cell.
    if (isInputError(error) && error.code === "no-sites" && !at && !raster && !boundary) return undefined;
    throw error;
  }
}

/** A report draws in the fit's plane, so a lattice in degrees is sampled anew there. */
async function intoPlane({ data: { frame } }: Fit, lattice: Lattice, points: Float64Array) {
  if (lattice.crs === (frame.projection ?? frame.crs)) {
    return { grid: lattice.grid, place: (values: Float64Array) => rasterize(lattice, values) };
  }
  const { minX, minY, maxX, maxY } = extent(points);
  const box = [
    [
      [
        [minX, minY],
        [maxX, minY],
        [maxX, maxY],
        [minX, maxY],
      ],
    ],
  ] as const;
  const { grid } = (await layGrid(frame, box, { plane: true, along: 2 * CELLS_ALONG })).lattice;
  const own = (await frameTransform(frame)).fromPlane(cellCentres(grid));
  const degrees = frame.projection === null && frame.crs ? await reproject(own, { from: frame.crs, to: WGS84 }) : own;
  const place = (values: Float64Array): Float64Array =>
    sampleRaster({ grid: lattice.grid, values: rasterize(lattice, values), crs: WGS84 }, degrees);
  return { grid, place };
}
