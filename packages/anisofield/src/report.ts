import { InputError, isInputError, option, say, type Check } from "@anisofield/core";
import { acceptDeclared, reportOptions } from "@anisofield/core/options";
import type { Comparison, Fit, ModelChoice } from "@anisofield/pipeline";
import type { ReportMap } from "@anisofield/report";
import { quoteAll } from "./predict/covariates";
import { withUnit, type FigureOptions } from "./predict/figures";
import { findPlaces } from "./predict/places";
import { intoPlane } from "./predict/plane";
import { predictAt } from "./predict/predict";
import type { PredictOptions } from "./predict/types";
import { withWarnings } from "./warnings";

const CELLS_ALONG = 200;
const LEAST_CELLS_ALONG = 50;
/** With neither a mesh nor neighbours, every cell costs a solve with the data's covariance. */
const KRIGING_OPERATIONS = 4e9;

export interface ReportOptions
  extends
    FigureOptions,
    Pick<
      PredictOptions,
      "exceed" | "raster" | "boundary" | "missing" | "seed" | "solver" | "plugins" | "signal" | "onProgress"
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
export async function report(subject: Fit | Comparison | ModelChoice, options: ReportOptions = {}): Promise<Report> {
  const accepted = acceptDeclared(reportOptions(), options);
  return withWarnings(await draw(subject, accepted.options), accepted.checks);
}

async function draw(subject: Fit | Comparison | ModelChoice, options: ReportOptions): Promise<Report> {
  const { truth, signal, onProgress } = options;
  const map = "fits" in subject ? undefined : await reportMap(subject, options);
  signal?.throwIfAborted();
  onProgress?.({ stage: "Drawing the report", done: 0 });
  // The plotting library takes a while to load, and most calls draw nothing.
  const pages = await import("@anisofield/report");
  return "fits" in subject
    ? pages.comparisonReport(subject)
    : pages.fitReport(withUnit(subject, options.unit), { map, truth });
}

async function reportMap(fit: Fit, options: ReportOptions): Promise<ReportMap | undefined> {
  const { mapAt: at, exceed, raster, boundary, missing, seed, solver, plugins, signal, onProgress } = options;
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
    if (places.fieldOnly && [exceed ?? []].flat().length > 0) {
      throw new InputError({
        code: "missing-covariate",
        problem: say`${option("exceed")} needs a map of the value, and so the covariates ${quoteAll(fit.data.covariates.map(({ name }) => name))} on a grid.`,
        remedy: say`Give them with ${option("mapAt")} or ${option("raster")}.`,
      });
    }
    // The map shares its colours with the observations, so it is for one unit of exposure and no offset throughout.
    const sites = { ...places.sites, columns: undefined };
    const prediction = await predictAt(fit, { ...places, sites }, { ...settings, exceed, preview: true });
    const { mean, sd, summary, thresholds } = prediction;
    const { grid, place } = await intoPlane(fit, lattice, places.sites.points);
    const shown = (values: Float64Array): Float64Array =>
      place(values.map((value, i) => (Number.isNaN(mean[i]) ? NaN : value)));
    const covariates = (places.sites.covariates ?? []).flatMap(({ name, values }) =>
      values instanceof Float64Array ? [{ name, values: shown(values) }] : [],
    );
    const exceedance = thresholds.map((threshold, t) => ({ threshold, values: place(prediction.exceedance[t]) }));
    return { grid, mean: place(mean), sd: place(sd), fieldOnly: summary.fieldOnly, covariates, exceedance };
  } catch (error) {
    // A map that nobody asked for must not cost the report: a sliver of a region, say, may hold no cell.
    if (isInputError(error) && error.code === "no-sites" && !at && !raster && !boundary) return undefined;
    throw error;
  }
}
