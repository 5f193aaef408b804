import { group, shaping, type OptionDeclaration } from "../declaration";
import { count, oneOf } from "../limits";
import { dataDeclarations } from "./fit-data";
import { fieldDeclarations } from "./fit-field";

export const DEFAULT_SEED = 1;

// To add an option of a fit, add it to this list and to the type that the pipeline reads. Other commands pick from this list.
// prettier-ignore
export const fitDeclarations = (): OptionDeclaration[] => [
  ...dataDeclarations(),
  ...fieldDeclarations(),

  ...shaping("Posterior", [
    {
      name: "engine", type: "text", help: "adaptive, psis, importance, laplace or mcmc", default: "adaptive",
      choices: {
        adaptive: "Adaptive sampling",
        psis: "Smoothed importance sampling (psis)",
        importance: "Plain importance sampling",
        laplace: "Gaussian, the fastest (laplace)",
        mcmc: "Markov chains, the slowest (mcmc)",
      },
      page: { section: "computation", label: "Engine" },
    },
    {
      name: "draws", type: "number", help: "the number of draws; for adaptive and mcmc, the most", limit: count(50, 1_000_000),
      page: { section: "computation", label: "Draws", empty: "automatic" },
    },
    {
      name: "loo", type: "text", placeholder: "form", help: "corrected or paper", default: "corrected",
      off: "skip leave-one-out", limit: oneOf(["corrected", "paper"]),
    },
  ]),

  ...group("Running", [
    {
      name: "seed", type: "number", help: "the seed of all random draws", default: DEFAULT_SEED, shapesFit: true,
      limit: { accepts: Number.isSafeInteger, wanted: "a whole number" },
      page: { section: "computation", label: "Seed" },
    },
    { name: "threads", type: "number", help: "the result does not depend on it", default: "all cores" },
    { name: "solver", type: "text", help: "wasm or js", default: "wasm" },
    { name: "executor", type: "text", help: "an executor plugin", default: "threads" },
    {
      name: "pluginModules", flag: "plugin", type: "texts", placeholder: "module",
      help: "load plugins from a path or an npm package; may be repeated",
    },
    { name: "config", type: "text", placeholder: "file", help: "these options as JSON", only: "command" },
    { name: "plugins", type: "plugins", help: "plugin objects", only: "library" },
    { name: "signal", type: "signal", help: "an AbortSignal that cancels the call", only: "library" },
    { name: "onProgress", type: "callback", help: "is told the stage, and how much of it is done", only: "library" },
  ]),

  ...group("Output", [
    { name: "json", type: "switch", help: "print the result as JSON" },
    { name: "out", type: "text", placeholder: "dir", help: "write fit.json, loo.csv and report.html there" },
    { name: "report", type: "switch", default: true, help: "skip report.html" },
    { name: "mapAt", type: "table", help: "a regular grid of points with the covariates, for the report's map" },
    { name: "svg", type: "switch", help: "also write each figure as SVG" },
  ]).map((each) => ({ ...each, only: "command" as const })),
];

/** Declarations of a fit, in the order of `wanted`. An object names one and changes it. */
export function ofFit(...wanted: readonly (string | Change)[]): OptionDeclaration[] {
  const options = fitDeclarations();
  return wanted.map((each) => {
    const change = typeof each === "string" ? { name: each } : each;
    const found = options.find(({ name }) => name === change.name);
    if (!found) throw new Error(`A fit has no option "${change.name}".`);
    return { ...found, ...change };
  });
}

type Change = Partial<OptionDeclaration> & { readonly name: string };

// Names that several commands pick together.
export const DIALECT = ["missing", "delimiter", "decimal", "encoding", "sheet", "maxRows"] as const;
export const MESHING = ["boundary", "maxEdge", "outerEdge", "extension", "minAngle", "maxVertices"] as const;
export const WORK = ["plugins", "signal", "onProgress"] as const;
export const PLUGINS = ["pluginModules", "config"] as const;

/** The prior's thresholds, with the defaults of the range, the ratio, sigma, the noise and the probability. */
export const thresholds = (...defaults: readonly (string | number)[]): OptionDeclaration[] => [
  ...["rangeBelow", "ratioAbove", "sigmaAbove", "noiseAbove", "tail"].flatMap((name, k) =>
    ofFit({ name, default: defaults.at(k) }),
  ),
  ...ofFit("priorWidth", "priorOptions"),
];
