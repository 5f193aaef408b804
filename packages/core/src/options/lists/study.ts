import { group, type OptionDeclaration, type OptionList } from "../declaration";
import { count, isPositive, POSITIVE } from "../limits";
import { DIALECT, MESHING, ofFit, PLUGINS, thresholds, WORK } from "./fit";

const LIMITS: Record<string, OptionDeclaration["limit"]> = {
  ratioAbove: { accepts: (ratio: number) => isPositive(ratio - 1), wanted: "a number above 1" },
  priorWidth: POSITIVE,
};

const prior = (heading: string, ...defaults: readonly (string | number)[]): OptionDeclaration[] =>
  group(heading, thresholds(...defaults)).map((each) => ({ ...each, limit: LIMITS[each.name] ?? each.limit }));

// prettier-ignore
const running = (): OptionDeclaration[] => [
  ...group("Running", [
    { name: "redis", type: "text", placeholder: "url", help: "hand the tasks to `anisofield worker`s through this Redis" },
    ...ofFit("seed", "threads", "solver", "executor", ...PLUGINS, ...WORK),
    {
      name: "storage", type: "other", help: "in @anisofield/study, where the tasks are saved", only: "library",
      limit: { accepts: (storage) => typeof Object(storage).read === "function", wanted: "an object with read, write and append" },
    },
  ]),
  ...ofFit(
    "json",
    { name: "out", help: "save each task, the tables and report.html there; run again to resume", only: undefined },
    "report",
    "svg",
  ),
];

// prettier-ignore
const design = (sizes: string, repeats: number): OptionDeclaration[] => group("Design", [
  { name: "models", type: "names", help: "priors, and isotropic", default: "pc,eg,isotropic" },
  ...ofFit({ name: "prior", help: "the prior of the isotropic model" }),
  { name: "sizes", type: "numbers", help: "numbers of observations", default: sizes },
  { name: "repeats", type: "number", help: "data sets of each size", default: repeats, limit: count(1, 100_000) },
  { name: "loo", type: "names", placeholder: "forms", help: "corrected, paper or both, comma-separated", default: "corrected,paper" },
  ...ofFit("engine", "draws"),
]);

// prettier-ignore
export const calibrationOptions = (): OptionList => ({
  call: "calibrationStudy",
  options: [
    ...group("Design (the paper's by default)", [
      { name: "truth", type: "names", help: "priors that draw the true parameters", default: "pc,eg,uniform,beta" },
      { name: "priors", type: "names", help: "priors to fit with", default: "pc,eg,uniform,beta" },
      { name: "engines", type: "names", help: "adaptive, psis, importance, laplace, mcmc", default: "adaptive" },
      ...ofFit({ name: "draws", help: "for adaptive and mcmc, the most", default: "5000 for psis and importance" }),
      { name: "replicates", type: "number", help: "data sets for each truth", default: 600, limit: count(1, 100_000) },
      { name: "points", type: "number", help: "observations in each, at places drawn once", default: 15, limit: count(3, 1000) },
      { name: "domain", type: "number", help: "the side of the square that holds them", default: 10, limit: POSITIVE },
    ]),
    ...group("Field", [
      ...ofFit(
        { name: "field", help: "spde or exact" },
        { name: "maxEdge", help: "the longest edge in the square", default: "0.03 sides, about 2,000 vertices", excludes: [] },
      ),
      { name: "direct", type: "switch", help: "solve the finite elements at every evaluation; far slower than interpolating" },
    ]),
    ...prior("Priors", "1/10 of the side", 10, 10, 1.5, 0.01),
    {
      name: "truthWidth", type: "number", placeholder: "w", group: "Priors",
      help: "the width of the uniform and beta priors as truths", default: 2, limit: POSITIVE,
    },
    ...running(),
  ],
});

export const subsampleOptions = (): OptionList => ({
  call: "subsampleStudy",
  options: [
    ...design("25,50,100,150,200,400,… and all, up to 1000", 10),
    ...ofFit("value", "covariates", "factors", "transform", "intercept", "coefficientPrecision"),
    ...ofFit("x", "y", "crs", ...DIALECT),
    ...prior(
      "Prior (defaults come from the whole data)",
      ...["1/50 of the data's diameter", 10, "3 residual SDs", "3 residual SDs", 0.05],
    ),
    ...group(
      "Field and mesh (one for all subsets, automatic by default)",
      ofFit({ name: "field", help: "spde or exact" }, "mesh", ...MESHING),
    ),
    ...running(),
  ],
});

export const syntheticOptions = (): OptionList => ({
  call: "syntheticStudy",
  options: [
    ...group("Simulation", [
      { name: "at", type: "table", help: "points to simulate at, with the covariates (required)", required: true },
      { name: "truth", type: "names", help: "anisotropic, isotropic or both", default: "both" },
      ...ofFit({ name: "field", help: "spde or exact", default: "the fit's" }),
    ]),
    ...design("25,50,100,150,200,400,600,800,1000", 100),
    ...prior("Prior (the fit's thresholds by default)"),
    ...ofFit("x", "y", ...DIALECT),
    ...running(),
  ],
});
