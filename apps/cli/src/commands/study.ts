import { join } from "node:path";
import type { Progress } from "@anisofield/core";
import { calibrationOptions, subsampleOptions, syntheticOptions } from "@anisofield/core/options";
import type { CalibrationOptions, StudyResult, SubsampleOptions, SyntheticOptions } from "anisofield/study";
import type { Command } from "commander";
import { checkFolder } from "../destination";
import { addFlags } from "../flags";
import { loadLibrary } from "../library";
import { print, printJson, tell, tellWarnings, tellWritten } from "../output";
import { withProgress } from "../progress";
import { checkReportFlags, type ReportFlags } from "../reporting";
import { describeFailures, formatStudy } from "./study-summary";

type Studies = typeof import("anisofield/study");

export function addStudy(program: Command): void {
  const study = program.command("study").description("simulation studies of priors, engines and scores");
  for (const add of [addCalibration, addSubsample, addSynthetic]) add(study);
}

function addCalibration(study: Command): void {
  const command = study
    .command("calibration")
    .description("draw parameters from each true prior, simulate data, and fit it with each prior");
  addFlags(command, calibrationOptions()).action((flags: CalibrationOptions & ReportFlags) =>
    run(flags, [], (studies, onProgress) => studies.calibrationStudy({ ...flags, onProgress })),
  );
}

function addSubsample(study: Command): void {
  const command = study
    .command("subsample")
    .description("leave-one-out scores against the number of observations, on random subsets of the data")
    .argument("<data>", "a CSV, .xlsx, GeoJSON, GeoPackage, shapefile or GSLIB file");
  addFlags(command, subsampleOptions()).action((data: string, flags: SubsampleOptions & ReportFlags) =>
    run(flags, [data], (studies, onProgress) => studies.subsampleStudy(data, { ...flags, onProgress })),
  );
}

function addSynthetic(study: Command): void {
  const command = study
    .command("synthetic")
    .description("the same on data simulated from a fit, with interval scores of the parameters")
    .argument("<fit>", "a fit.json, or its folder");
  addFlags(command, syntheticOptions()).action((fit: string, flags: SyntheticOptions & ReportFlags & { at: string }) =>
    run(flags, [flags.at], (studies, onProgress) => studies.syntheticStudy(fit, { ...flags, onProgress })),
  );
}

async function run(
  flags: ReportFlags,
  tables: readonly string[],
  start: (studies: Studies, onProgress: (progress: Progress) => void) => Promise<StudyResult>,
): Promise<void> {
  const { out } = flags;
  await checkFolder(out, ["fits.csv", "parameters.csv", "summary.csv"], tables);
  await checkReportFlags(flags);
  const [library, studies] = await Promise.all([loadLibrary(), import("anisofield/study")]);
  const study = await withProgress((onProgress) => start(studies, onProgress));
  const written = out === undefined ? [] : await studies.writeStudy(out, study);
  if (flags.json) printJson(study.summary);
  else print(formatStudy(library, study.summary));
  if ("checks" in study.summary) tellWarnings(study.summary.checks ?? []);
  for (const line of describeFailures(study)) tell(line);
  tellWritten(written);
  if (out === undefined || !flags.report) return;
  tellWritten(await library.writeReport(join(out, "report.html"), await studies.studyReport(study), flags));
}
