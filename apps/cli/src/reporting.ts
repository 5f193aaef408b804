import { InputError, option, say } from "@anisofield/core";
import type { Comparison, Fit, ModelChoice, ReportOptions } from "anisofield/node";
import type { CommonFlags } from "./flags";
import type { Library } from "./library";
import { tell } from "./output";
import { withProgress } from "./progress";

export interface ReportFlags extends CommonFlags {
  readonly report?: boolean;
  readonly svg?: boolean;
  readonly mapAt?: string;
  readonly raster?: Record<string, string>;
}

/** Refuses before a fit what would otherwise fail, or be passed over, after it. */
export async function checkReportFlags({ out, report, svg, mapAt }: ReportFlags): Promise<void> {
  const given = (svg && "svg") || (mapAt !== undefined && "mapAt");
  if (given && (out === undefined || !report)) {
    const remedy = out === undefined ? say`Add ${option("out")}.` : say`Leave it out, or ${option("report", false)}.`;
    throw new InputError({
      code: "invalid-option",
      problem: say`${option(given)} is for the report, and none is written.`,
      remedy,
    });
  }
  const { readBytes } = await import("@anisofield/io/node");
  if (mapAt !== undefined) await readBytes(mapAt);
}

export function writeReport(
  library: Library,
  path: string,
  subject: Fit | Comparison | ModelChoice | string,
  flags: ReportFlags & ReportOptions,
): Promise<string[]> {
  return withProgress(async (onProgress) => {
    const options = { ...flags, onProgress };
    return library.writeReport(path, await library.report(subject, options), flags);
  });
}

/** Flags for reading the data do not apply to the map's table. */
const SHARED_FLAGS = ["svg", "mapAt", "raster", "pluginModules", "solver", "missing", "threads", "truth"] as const;

/** The report of a result that is already saved. */
export async function reportSaved(
  library: Library,
  path: string,
  subject: Fit | Comparison | ModelChoice,
  flags: ReportFlags & Pick<ReportOptions, "solver" | "missing" | "threads" | "truth">,
): Promise<string[]> {
  try {
    return await writeReport(library, path, subject, Object.fromEntries(SHARED_FLAGS.map((key) => [key, flags[key]])));
  } catch (error) {
    tell(
      "fits" in subject
        ? "The comparison is saved, but its report failed."
        : "The fit is saved, but its report failed. `anisofield report` makes it without fitting again.",
    );
    throw error;
  }
}
