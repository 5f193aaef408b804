import type { Check } from "@anisofield/core";
import { acceptDeclared, reportOptions } from "@anisofield/core/options";
import type { Comparison, Fit, ModelChoice } from "@anisofield/pipeline";
import { withUnit, type FigureOptions } from "./predict/figures";
import type { PredictOptions } from "./predict/types";
import { reportMaps } from "./report/maps";
import { withWarnings } from "./warnings";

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
  const maps = "fits" in subject ? {} : await reportMaps(subject, options);
  signal?.throwIfAborted();
  onProgress?.({ stage: "Drawing the report", done: 0 });
  // The plotting library takes a while to load, and most calls draw nothing.
  const pages = await import("@anisofield/report");
  return "fits" in subject
    ? pages.comparisonReport(subject)
    : pages.fitReport(withUnit(subject, options.unit), { ...maps, truth });
}
