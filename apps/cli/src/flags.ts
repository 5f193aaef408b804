import type { Command } from "commander";
import { assignment, assignments, jsonObject, number, numberOr, repeated } from "./parsers";

/** What every command that prints a result has. */
export interface CommonFlags {
  readonly out?: string;
  readonly json?: boolean;
  readonly plugin?: string[];
}

export function tableFlags(command: Command): Command {
  command
    .optionsGroup("Reading the table:")
    .option("--x <column>", "the first coordinate (default: found by name)")
    .option("--y <column>", "the second coordinate");
  return dialectFlags(command);
}

export function dialectFlags(command: Command): Command {
  return command
    .option("--missing <cells>", "further spellings of a missing value, such as -9999", repeated)
    .option("--delimiter <mark>", "comma, semicolon, tab, space or a character (default: detected)")
    .option("--decimal <mark>", "point or comma (default: detected)")
    .option("--encoding <name>", "such as windows-1252 (default: detected)")
    .option("--sheet <name>", "the sheet of an .xlsx file")
    .option("--max-rows <n>", "the limit on rows", number);
}

export const crsFlag = (command: Command): Command =>
  command.option("--crs <crs>", "the coordinates' reference system: EPSG:n, a PROJ string, WKT, or none for a plane");

export const rasterFlag = (command: Command): Command =>
  command.option("--raster <name=file>", "a covariate as a GeoTIFF; may be repeated", assignment);

export function dataFlags(command: Command): Command {
  command
    .optionsGroup("What to model:")
    .option("--value <column>", "the measurement (required)")
    .option("--covariates <columns>", "columns that explain it, comma-separated", repeated)
    .option("--factors <columns>", "covariates to take as categories", repeated)
    .option("--transform <name>", "log or sqrt, for positive, skewed values")
    .option("--no-intercept", "leave out the constant term")
    .option(
      "--coefficient-precision <n>",
      "prior precision on raw columns (default: 1e-4 on standardized ones)",
      number,
    );
  return crsFlag(tableFlags(command));
}

/** The defaults of the range, the ratio, sigma, the noise and the probability, as the help shows them. */
type TailDefaults = readonly [string, string, string, string, string];

export const DATA_TAILS: TailDefaults = [
  "1/50 of the data's diameter",
  "10",
  "3 residual SDs",
  "3 residual SDs",
  "0.05",
];

export function tailFlags(command: Command, defaults?: TailDefaults): Command {
  const help = (text: string, k: number): string => (defaults ? `${text} (default: ${defaults[k]})` : text);
  return command
    .option("--range-below <n>", help("an improbably short range", 0), number)
    .option("--ratio-above <n>", help("an improbably large ratio of long to short range", 1), number)
    .option("--sigma-above <n>", help("an improbably large SD of the field", 2), number)
    .option("--noise-above <n>", help("an improbably large SD of the noise", 3), number)
    .option("--tail <p>", help("the probability of each of those four", 4), number)
    .option("--prior-width <w>", "the width of the uniform and beta priors, or inf (default: 20)", numberOr("inf"))
    .option("--prior-options <json>", "options for a prior plugin", jsonObject);
}

export function meshFlags(command: Command): Command {
  return command
    .option("--boundary <file>", "the region of interest, as GeoJSON or a zipped shapefile")
    .option("--max-edge <n>", "the longest edge around the data", number)
    .option("--outer-edge <n>", "the longest edge in the extension", number)
    .option("--extension <n>", "how far the mesh reaches past the data", number)
    .option("--min-angle <degrees>", "the smallest angle of a triangle", number)
    .option("--max-vertices <n>", "the limit on vertices", number);
}

export function modelFlags(command: Command): Command {
  command.optionsGroup("Prior:").option("--prior <name>", "pc, eg, uniform or beta (default: pc)");
  tailFlags(command, DATA_TAILS)
    .option("--fixed <values>", "parameters to hold, as in range=200,noise=0.1", assignments)
    .optionsGroup("Field and mesh (automatic by default):")
    .option("--field <name>", "spde, or exact for up to a few thousand points (default: spde)")
    .option("--mesh <file>", "a mesh to use as it is");
  return meshFlags(command)
    .option("--no-mesh-check", "do not measure the mesh's error")
    .optionsGroup("A second, long-range field:")
    .option("--scales <n>", "1 or 2 fields (default: 1)", number)
    .option("--prior-2 <name>", "its prior (default: the first's)")
    .option("--range-below-2 <n>", "(default: 1/10 of the diameter, and then 1/250 for the first)", number)
    .option("--ratio-above-2 <n>", "(default: the first's)", number)
    .option("--sigma-above-2 <n>", "(default: the first's)", number)
    .option("--mesh-2 <file>", "its mesh")
    .option("--max-edge-2 <n>", "its longest edge", number)
    .optionsGroup("Posterior:")
    .option("--engine <name>", "adaptive, psis, importance, laplace or mcmc (default: adaptive)")
    .option("--draws <n>", "the number of draws; for adaptive and mcmc, the most", number)
    .option("--loo <form>", "corrected or paper (default: corrected)");
}

export const pluginFlags = (command: Command): Command =>
  command
    .option("--plugin <module>", "load plugins from a path or an npm package; may be repeated", repeated)
    .option("--config <file>", "these options as JSON");

export function runFlags(command: Command, seed = "1"): Command {
  command
    .optionsGroup("Running:")
    .option("--seed <n>", `the seed of all random draws (default: ${seed})`, number)
    .option("--threads <n>", "the result does not depend on it (default: all cores)", number)
    .option("--solver <name>", "wasm or js (default: wasm)")
    .option("--executor <name>", "an executor plugin (default: threads)");
  return pluginFlags(command).optionsGroup("Output:").option("--json", "print the result as JSON");
}
