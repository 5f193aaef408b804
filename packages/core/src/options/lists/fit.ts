import { option, say } from "../../phrase";
import { group, type OptionDeclaration, type Relation } from "../declaration";
import { count, isPositive, oneOf, POSITIVE } from "../limits";

export const DEFAULT_SEED = 1;

const RATIO = {
  accepts: (ratio: number) => isPositive(ratio - 1),
  wanted: "a number above 1, since the ratio of the long range to the short one is never less",
};

const GIVEN_MESH: Relation = {
  name: "mesh",
  refusal: (own) => [say`${own} cannot change a given ${option("mesh")}.`, "Leave one of them out."],
};

const MESH_OPTIONS = ["mesh", "maxEdge", "outerEdge", "extension", "minAngle", "maxVertices", "mesh2", "maxEdge2"].map(
  (name): Relation => ({
    name,
    refusal: (own) => [say`${own} uses no mesh, so it cannot go with ${option(name)}.`, "Leave one of them out."],
  }),
);

const TWO_SCALES: Relation = {
  name: "scales",
  values: [2],
  refusal: (own) => [say`${own} is for a second field.`, say`Add ${option("scales", 2)}.`],
};

const STEP = {
  accepts: (step: unknown) =>
    ["day", "week", "month", "year"].includes(step as string) ||
    (["number", "string"].includes(typeof step) && isPositive(Number(step))),
  wanted: "a number above 0 or, for dates, day, week, month or year",
};

/** A group whose options all shape the fit, unless they say otherwise. */
const shaping = (heading: string, options: readonly OptionDeclaration[]): OptionDeclaration[] =>
  group(heading, options).map((each) => ({ shapesFit: true, ...each }));

// To add an option of a fit, add it here and to the type that the pipeline reads. Other commands pick from this list.
// prettier-ignore
export const fitDeclarations = (): OptionDeclaration[] => [
  ...shaping("What to model", [
    { name: "value", type: "column", help: "the measurement (required)", page: { section: "columns", label: "Value" } },
    {
      name: "unit", type: "text", placeholder: "text", help: "its unit, such as mm, to label results and figures",
      page: { section: "reading", label: "Unit of the value", empty: "such as mm" },
    },
    {
      name: "covariates", type: "columns", help: "columns that explain it, comma-separated",
      page: {
        section: "model", label: "Covariates",
        hint: "Columns that help to explain the value, such as altitude. To map the value, you will need them on a grid too.",
      },
    },
    {
      name: "factors", type: "columns", help: "covariates to take as categories",
      page: {
        section: "model", label: "Take as categories",
        hint: "For numbers that are codes, not amounts. Columns of text are always categories.",
      },
    },
    {
      name: "curves", type: "columns", help: "covariates that get a smooth curve in place of a slope",
      page: {
        section: "model", label: "Fit a curve",
        hint: "For an effect that is no straight line, such as a depth at which a species does best.",
      },
    },
    { name: "raster", type: "rasters", help: "a covariate as a GeoTIFF or an ASCII grid; may be repeated" },
    {
      name: "transform", type: "text", help: "log or sqrt, for positive, skewed values, or auto to choose by the evidence", default: "none",
      choices: { none: "None", auto: "Choose by the evidence", log: "Logarithm: positive, skewed values", sqrt: "Square root: skewed, with zeros" },
      limit: oneOf(["none", "log", "sqrt", "auto"], "log, sqrt or auto"),
      page: { section: "model", label: "Transform" },
    },
    {
      name: "likelihood", type: "text", help: "gaussian, binomial, poisson, negative-binomial, gamma or tweedie", default: "gaussian",
      choices: {
        gaussian: "Measurements with noise (gaussian)",
        binomial: "Presences, or positives among trials (binomial)",
        poisson: "Counts (poisson)",
        "negative-binomial": "Counts that vary widely (negative-binomial)",
        gamma: "Amounts above zero (gamma)",
        tweedie: "Amounts with exact zeros (tweedie)",
      },
      page: { section: "model", label: "Kind of value" },
    },
    { name: "likelihoodOptions", type: "json", help: "options for a likelihood plugin" },
    {
      name: "trials", type: "column", help: "for binomial, the number tested in each row", default: "one",
      page: { section: "model", label: "Number tested", empty: "One in each row" },
    },
    {
      name: "exposure", type: "column", help: "the time, area or effort, which multiplies the mean",
      page: { section: "model", label: "Exposure", empty: "None" },
    },
    {
      name: "offset", type: "column", help: "a known term of the linear predictor",
      page: { section: "model", label: "Offset", empty: "None" },
    },
    {
      name: "error", type: "column", help: "for gaussian, the known SD of each measurement",
      page: { section: "model", label: "Known error (SD)", empty: "None" },
    },
    {
      name: "groups", type: "column", help: "give each level, such as a vessel or a laboratory, a random intercept",
      page: { section: "model", label: "Groups", empty: "None" },
    },
    {
      name: "censored", type: "switch", help: "for gaussian, read cells such as <0.5 and >100 as limits",
      page: { section: "model", label: "Read <0.5 and >100 as limits" },
    },
    {
      name: "overdispersed", type: "switch", help: "add an independent Gaussian term to each row's linear predictor",
      page: { section: "model", label: "Extra variation in each row" },
    },
    { name: "intercept", type: "switch", default: true, help: "leave out the constant term" },
    {
      name: "coefficientPrecision", type: "number", help: "prior precision on raw columns",
      default: "1e-4 on standardized ones", limit: POSITIVE,
    },
  ]),

  ...shaping("Time", [
    {
      name: "time", type: "column", help: "numbers or dates: fits a field that changes over time",
      page: { section: "columns", label: "Time", empty: "None" },
    },
    {
      name: "timeStep", type: "other", placeholder: "step", limit: STEP, needs: [{ name: "time" }],
      help: "bin the times: a number or, for dates, day, week, month or year",
      page: { section: "model", label: "Time step", empty: "a number, or day, week, month or year" },
    },
    {
      name: "dateOrder", type: "choice", placeholder: "order", needs: [{ name: "time" }],
      help: "dmy, mdy or ymd, for dates such as 03/06/1987", default: "settled by the column",
      choices: { dmy: "Day, month, year", mdy: "Month, day, year", ymd: "Year, month, day" },
      page: { section: "reading", label: "Order of dates", empty: "Detect" },
    },
    {
      name: "dynamics", type: "choice", placeholder: "kind", default: "persistent",
      help: "persistent, or independent if nothing but the shared field carries over from one time to the next",
      choices: { persistent: "Changes persist for a while", independent: "Each time is new" },
      page: { section: "model", label: "From one time to the next" },
    },
    {
      name: "sharedField", type: "switch", default: true, help: "leave out the field that all times share",
      page: { section: "model", label: "A lasting field that all times share" },
    },
    {
      name: "stationEffect", type: "choice", placeholder: "choice", default: "auto",
      help: "yes, no or auto: a lasting level for each place that is measured repeatedly",
      choices: { auto: "If the data shows one", yes: "Yes", no: "No" },
      page: { section: "model", label: "A level for each station" },
    },
  ]),

  ...shaping("Reading the table", [
    {
      name: "x", type: "column", help: "the first coordinate", default: "found by name",
      page: { section: "columns", label: "East (x)" },
    },
    { name: "y", type: "column", help: "the second coordinate", page: { section: "columns", label: "North (y)" } },
    {
      name: "missing", type: "texts", placeholder: "cells", help: "further spellings of a missing value, such as -9999",
      page: { section: "reading", label: "Missing values", empty: "such as -9999" },
    },
    {
      name: "crs", type: "text", placeholder: "crs",
      help: "the coordinates' reference system: EPSG:n, a PROJ string, WKT, or none for a plane",
      page: { section: "reading", label: "Reference system", empty: "such as EPSG:28992" },
    },
    {
      name: "delimiter", type: "text", placeholder: "mark", help: "comma, semicolon, tab, space or a character",
      default: "detected", choices: { comma: "comma", semicolon: "semicolon", tab: "tab", space: "space" },
      page: { section: "reading", label: "Delimiter", empty: "Detect" },
    },
    {
      name: "decimal", type: "text", placeholder: "mark", help: "point or comma",
      default: "detected", choices: { point: "point", comma: "comma" },
      page: { section: "reading", label: "Decimal mark", empty: "Detect" },
    },
    {
      name: "encoding", type: "text", help: "such as windows-1252", default: "detected",
      page: { section: "reading", label: "Encoding", empty: "such as windows-1252" },
    },
    {
      name: "sheet", type: "other", help: "the sheet of an .xlsx file, or the layer of a GeoPackage",
      limit: { accepts: (sheet) => ["string", "number"].includes(typeof sheet), wanted: "its name or number" },
      page: { section: "reading", label: "Sheet", empty: "its name or number" },
    },
    { name: "maxRows", type: "number", help: "the limit on rows", shapesFit: false },
  ]),

  ...shaping("Prior", [
    {
      name: "isotropic", type: "switch", help: "the same range in every direction",
      page: { section: "computation", label: "Same range in every direction" },
    },
    {
      name: "prior", type: "text", help: "pc, eg, uniform or beta", default: "pc",
      choices: { pc: "Penalized complexity", eg: "Exponential–Gaussian", uniform: "Uniform", beta: "Beta" },
      page: { section: "model", label: "Prior" },
    },
    {
      name: "rangeBelow", type: "number", help: "an improbably short range",
      default: "1/50 of the data's diameter", limit: POSITIVE,
      page: { section: "prior", label: "Range below", hint: "The range of the correlation is unlikely to be below" },
    },
    {
      name: "ratioAbove", type: "number", help: "an improbably large ratio of long to short range",
      default: 10, limit: RATIO,
      page: {
        section: "prior", label: "Ratio above",
        hint: "The ratio of its long axis to its short one is unlikely to be above",
      },
    },
    {
      name: "sigmaAbove", type: "number", help: "an improbably large SD of the field",
      default: "3 residual SDs", limit: POSITIVE,
      page: { section: "prior", label: "Field SD above", hint: "The standard deviation of the field is unlikely to be above" },
    },
    {
      name: "noiseAbove", type: "number", help: "an improbably large SD of the noise",
      default: "3 residual SDs", limit: POSITIVE,
      page: { section: "prior", label: "Noise SD above", hint: "The standard deviation of the noise is unlikely to be above" },
    },
    {
      name: "tail", type: "number", placeholder: "p", help: "the probability of each of those four", default: 0.05,
      limit: { accepts: (p) => p > 0 && p < 1, wanted: "a probability between 0 and 1, such as 0.05" },
      page: { section: "prior", label: "Chance" },
    },
    {
      name: "priorWidth", type: "number", word: "inf", placeholder: "w",
      help: "the width of the uniform and beta priors, or inf", default: 20,
    },
    { name: "priorOptions", type: "json", help: "options for a prior plugin" },
    { name: "fixed", type: "assignments", help: "parameters to hold, as in range=200,noise=0.1" },
  ]),

  ...shaping("Field and mesh (automatic by default)", [
    {
      name: "field", type: "text", help: "spde, or exact for up to a few thousand points", default: "spde",
      choices: { spde: "On a mesh (spde)", exact: "Closed form (exact)" },
      page: { section: "computation", label: "Field", empty: "Automatic" },
    },
    { name: "fieldOptions", type: "json", help: "options for a field plugin" },
    {
      name: "smoothness", type: "number", word: "estimate", default: 1,
      help: "from 0.2 to 3, or estimate; 0.5 is the exponential model; selects the exact field",
      limit: { accepts: (smoothness) => smoothness >= 0.2 && smoothness <= 3, wanted: "a number from 0.2 to 3, or estimate" },
      page: {
        section: "computation", label: "Smoothness", empty: "1",
        hint: "From 0.2 to 3, or the word estimate. 0.5 is the exponential model, which suits rough surfaces.",
      },
    },
    {
      name: "neighbours", type: "number", bare: 30, limit: count(1, 150), excludes: MESH_OPTIONS,
      help: "use no mesh, and let each point depend on this many others, or on 30; for many scattered points",
      page: {
        section: "computation", label: "Neighbours", empty: "none",
        hint: "For thousands of scattered points, about 30 neighbours are quicker than a mesh, and take its place.",
      },
    },
    { name: "mesh", type: "mesh", help: "a mesh to use as it is" },
    {
      name: "boundary", type: "boundary", help: "the region of interest, as GeoJSON or a zipped shapefile",
      page: { section: "computation", label: "Region to cover", hint: "A region is GeoJSON, or a zipped shapefile." },
    },
    {
      name: "maxEdge", type: "number", help: "the longest edge around the data", limit: POSITIVE, excludes: [GIVEN_MESH],
      page: { section: "computation", label: "Longest edge", empty: "automatic" },
    },
    {
      name: "outerEdge", type: "number", help: "the longest edge in the extension", limit: POSITIVE, excludes: [GIVEN_MESH],
      needs: [{ name: "maxEdge", refusal: (own) => [say`${own} goes with ${option("maxEdge")}.`, "Give both, or neither."] }],
    },
    {
      name: "extension", type: "number", help: "how far the mesh reaches past the data", excludes: [GIVEN_MESH],
      limit: { accepts: (width) => width === 0 || isPositive(width), wanted: "a length of 0 or more" },
      page: { section: "computation", label: "Extension", empty: "automatic" },
    },
    { name: "minAngle", type: "number", placeholder: "degrees", help: "the smallest angle of a triangle", excludes: [GIVEN_MESH] },
    { name: "maxVertices", type: "number", help: "the limit on vertices", limit: count(100, 4_000_000), excludes: [GIVEN_MESH] },
    { name: "meshCheck", type: "switch", default: true, help: "do not measure the error of the mesh or the neighbours" },
  ]),

  ...shaping("Parameters that vary in space", [
    {
      name: "vary", type: "names", help: "all, or some of range, anisotropy, sigma and noise; it pays with many points",
      choices: { all: "All", range: "Range", anisotropy: "Anisotropy", sigma: "Field SD", noise: "Noise" },
      limit: oneOf(["all", "range", "anisotropy", "sigma", "noise"], "all, or some of range, anisotropy, sigma and noise"),
      excludes: [{ name: "scales", values: [2] }, { name: "neighbours" }, { name: "smoothness" }, { name: "time" }], page: { section: "computation", label: "Let vary in space", hint: "This pays with several hundred points or more, and takes longer." },
    },
    {
      name: "varyOrder", type: "number", help: "the most half waves along the data's longer side", default: 4,
      limit: count(1, 8), needs: [{ name: "vary" }],
    },
    {
      name: "varyRate", type: "number", help: "the rate of each amplitude's exponential prior; more allows less variation",
      default: 6, limit: POSITIVE, needs: [{ name: "vary" }],
    },
  ]),

  ...shaping("A second, long-range field", [
    { name: "scales", type: "number", help: "1 or 2 fields", default: 1, limit: count(1, 2) },
    { name: "prior2", type: "text", help: "its prior", default: "the first's", needs: [TWO_SCALES] },
    {
      name: "rangeBelow2", type: "number", help: "its improbably short range", limit: POSITIVE, needs: [TWO_SCALES],
      default: "1/10 of the diameter, and then 1/250 for the first",
    },
    { name: "ratioAbove2", type: "number", help: "its improbably large ratio", default: "the first's", limit: RATIO, needs: [TWO_SCALES] },
    { name: "sigmaAbove2", type: "number", help: "its improbably large SD", default: "the first's", limit: POSITIVE, needs: [TWO_SCALES] },
    { name: "mesh2", type: "mesh", help: "its mesh", needs: [TWO_SCALES] },
    { name: "maxEdge2", type: "number", help: "its longest edge", limit: POSITIVE, needs: [TWO_SCALES] },
  ]),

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
