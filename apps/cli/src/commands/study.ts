import { join } from "node:path";
import type { Progress } from "@anisofield/core";
import type { CalibrationOptions, StudyResult, SubsampleOptions, SyntheticOptions } from "anisofield/study";
import type { Command } from "commander";
import { checkFolder } from "../destination";
import { DATA_TAILS, dataFlags, meshFlags, runFlags, tableFlags, tailFlags } from "../flags";
import { loadLibrary } from "../library";
import { print, printJson, tell, tellWarnings, tellWritten } from "../output";
import { list, number, numbers } from "../parsers";
import { withProgress } from "../progress";
import { checkReportFlags, svgFlag, type ReportFlags } from "../reporting";
import { describeFailures, formatStudy } from "./study-summary";

type Studies = typeof import("anisofield/study");

export function addStudy(program: Command): void {
  const study = program.command("study").description("simulation studies of priors, engines and scores");
  for (const add of [addCalibration, addSubsample, addSynthetic]) add(study);
}

function addCalibration(study: Command): void {
  const command = study
    .command("calibration")
    .description("draw parameters from each true prior, simulate data, and fit it with each prior")
    .optionsGroup("Design (the paper's by default):")
    .option("--truth <names>", "priors that draw the true parameters (default: pc,eg,uniform,beta)", list)
    .option("--priors <names>", "priors to fit with (default: pc,eg,uniform,beta)", list)
    .option("--engines <names>", "adaptive, psis, importance, laplace, mcmc (default: adaptive)", list)
    .option("--draws <n>", "for adaptive and mcmc, the most (default: 5000 for psis and importance)", number)
    .option("--replicates <n>", "data sets for each truth (default: 600)", number)
    .option("--points <n>", "observations in each, at places drawn once (default: 15)", number)
    .option("--domain <n>", "the side of the square that holds them (default: 10)", number)
    .optionsGroup("Field:")
    .option("--field <name>", "spde or exact (default: spde)")
    .option("--max-edge <n>", "the longest edge in the square (default: 0.03 sides, about 2,000 vertices)", number)
    .option("--direct", "solve the finite elements at every evaluation; far slower than interpolating");
  tailFlags(command.optionsGroup("Priors:"), ["1/10 of the side", "10", "10", "1.5", "0.01"]).option(
    "--truth-width <w>",
    "the width of the uniform and beta priors as truths (default: 2)",
    number,
  );
  studyFlags(command).action((flags: CalibrationOptions & ReportFlags) =>
    run(flags, [], (studies, runtime) => studies.calibrationStudy({ ...flags, ...runtime })),
  );
}

function addSubsample(study: Command): void {
  const command = study
    .command("subsample")
    .description("leave-one-out scores against the number of observations, on random subsets of the data")
    .argument("<data>", "a CSV, .xlsx or GeoJSON file");
  scoreFlags(command, { sizes: "25,50,100,150,200,400,… and all, up to 1000", repeats: 10 });
  tailFlags(dataFlags(command).optionsGroup("Prior (defaults come from the whole data):"), DATA_TAILS)
    .optionsGroup("Field and mesh (one for all subsets, automatic by default):")
    .option("--field <name>", "spde or exact (default: spde)")
    .option("--mesh <file>", "a mesh to use as it is");
  studyFlags(meshFlags(command)).action((data: string, flags: SubsampleOptions & ReportFlags) =>
    run(flags, [data], (studies, runtime) => studies.subsampleStudy(data, { ...flags, ...runtime })),
  );
}

function addSynthetic(study: Command): void {
  const command = study
    .command("synthetic")
    .description("the same on data simulated from a fit, with interval scores of the parameters")
    .argument("<fit>", "a fit.json, or its folder")
    .optionsGroup("Simulation:")
    .requiredOption("--at <table>", "points to simulate at, with the covariates (required)")
    .option("--truth <names>", "anisotropic, isotropic or both (default: both)", list)
    .option("--field <name>", "spde or exact (default: the fit's)");
  scoreFlags(command, { sizes: "25,50,100,150,200,400,600,800,1000", repeats: 100 });
  tailFlags(command.optionsGroup("Prior (the fit's tail statements by default):"));
  studyFlags(tableFlags(command)).action((fit: string, flags: SyntheticOptions & ReportFlags & { at: string }) =>
    run(flags, [flags.at], (studies, runtime) => studies.syntheticStudy(fit, { ...flags, ...runtime })),
  );
}

function scoreFlags(command: Command, defaults: { sizes: string; repeats: number }): Command {
  return command
    .optionsGroup("Design:")
    .option("--models <names>", "priors, and isotropic (default: pc,eg,isotropic)", list)
    .option("--prior <name>", "the prior of the isotropic model (default: pc)")
    .option("--sizes <numbers>", `numbers of observations (default: ${defaults.sizes})`, numbers)
    .option("--repeats <n>", `data sets of each size (default: ${defaults.repeats})`, number)
    .option("--loo <forms>", "corrected, paper or both, comma-separated (default: corrected,paper)", list)
    .option("--engine <name>", "adaptive, psis, importance, laplace or mcmc (default: adaptive)")
    .option("--draws <n>", "the number of draws; for adaptive and mcmc, the most", number);
}

function studyFlags(command: Command): Command {
  command.optionsGroup("Running:").option("--redis <url>", "hand the tasks to `anisofield worker`s through this Redis");
  runFlags(command)
    .option("--out <dir>", "save each task, the tables and report.html there; run again to resume")
    .option("--no-report", "skip report.html");
  return svgFlag(command);
}

async function run(
  flags: ReportFlags,
  tables: readonly string[],
  start: (
    studies: Studies,
    runtime: { pluginModules?: string[]; onProgress: (progress: Progress) => void },
  ) => Promise<StudyResult>,
): Promise<void> {
  const { out } = flags;
  await checkFolder(out, ["fits.csv", "parameters.csv", "summary.csv"], tables);
  await checkReportFlags(flags);
  const [library, studies] = await Promise.all([loadLibrary(), import("anisofield/study")]);
  const study = await withProgress((onProgress) => start(studies, { pluginModules: flags.plugin, onProgress }));
  const written = out === undefined ? [] : await studies.writeStudy(out, study);
  if (flags.json) printJson(study.summary);
  else print(formatStudy(library, study.summary));
  if ("checks" in study.summary) tellWarnings(study.summary.checks);
  for (const line of describeFailures(study)) tell(line);
  tellWritten(written);
  if (out === undefined || !flags.report) return;
  tellWritten(await library.writeReport(join(out, "report.html"), await studies.studyReport(study), flags));
}
