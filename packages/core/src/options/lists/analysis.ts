// The calls that one analysis is made of. A program may hand one object of options to them all.
import { group, type OptionDeclaration, type OptionList } from "../declaration";
import { count, isPositive, oneOf } from "../limits";
import { DIALECT, fitDeclarations, ofFit, PLUGINS, WORK } from "./fit";

export const VERBOSE: OptionDeclaration = {
  ...{ name: "verbose", type: "switch", group: "Output", only: "command" },
  help: "also print the checks that passed, and the posterior's covariance matrix",
};

export const fitOptions = (): OptionList => ({
  call: "fit",
  options: [...fitDeclarations(), VERBOSE],
  shares: [compareOptions, predictOptions, reportOptions],
});

export function compareOptions(): OptionList {
  const changes: Record<string, Partial<OptionDeclaration>> = {
    // `models` chooses the isotropic one, and models cannot be compared without scores.
    isotropic: { only: "library", help: "must be false: name it among the models" },
    loo: { off: undefined, limit: oneOf(["corrected", "paper", false], "corrected or paper"), type: "other" },
    out: { help: "write compare.json, each point's scores in compare.csv, and the report compare.html there" },
    report: { help: "skip compare.html" },
  };
  const own = group("Comparison", [
    {
      name: "models",
      type: "models",
      placeholder: "names",
      default: "pc,eg,isotropic",
      help: "priors and isotropic; auto, for the models that suit the data; or a JSON file of named sets of options",
    },
    {
      name: "folds",
      type: "number",
      help: "score by k-fold refits, not by leave-one-out; auto and a file of models have 5 by default",
      limit: count(2, 1000),
    },
    { name: "blocks", type: "switch", help: "leave out whole areas, to judge predictions far from the data" },
    {
      name: "blockSize",
      type: "number",
      word: "auto",
      help: "leave out whole squares of this side, or auto, in 10 folds by default",
      limit: { accepts: isPositive, wanted: "a length above 0, or auto" },
    },
    {
      name: "places",
      type: "switch",
      help: "leave out whole places, with all of their rows",
      excludes: [{ name: "blocks" }, { name: "blockSize" }],
    },
    {
      name: "lastTimes",
      type: "number",
      bare: 1,
      limit: count(1, 1000),
      help: "predict this many of the last times, or the last one, from the earlier ones",
      excludes: ["folds", "blocks", "blockSize", "places"].map((name) => ({ name })),
    },
  ]);
  const shared = fitDeclarations()
    .filter(({ name }) => name !== "mapAt")
    .map((each) => ({ ...each, ...changes[each.name] }));
  return { call: "compare", options: [...own, ...shared], shares: [predictOptions, reportOptions] };
}

// prettier-ignore
export const predictOptions = (): OptionList => ({
  call: "predict",
  shares: [compareOptions, reportOptions],
  options: [
    ...group("Where", [
      { name: "at", type: "table", placeholder: "points", help: "a file of points, with the covariates" },
      { name: "grid", type: "switch", help: "on a regular grid", only: "command" },
      { name: "cell", type: "number", help: "its cells' side, in km for degrees", default: "about 200 along the longer side" },
      { name: "plane", type: "switch", help: "for a fit in degrees, lay the grid in its plane" },
      ...ofFit(
        { name: "boundary", help: "clip to it", default: "for a grid, the fit's or the data's hull" },
        { name: "raster", help: "a covariate at the points, as a GeoTIFF or an ASCII grid; may be repeated" },
      ),
      { name: "clip", type: "boundary", help: "in the pipeline, polygons to clip to", only: "library" },
    ]),
    ...group("What", [
      { name: "times", type: "texts", placeholder: "a,b", help: "for a model in time, when", default: "the points' own times, or the fit's" },
      { name: "fieldOnly", type: "switch", help: "the field without the intercept and the covariates" },
      {
        name: "exceed", type: "numbers", placeholder: "n", limit: { accepts: Number.isFinite, wanted: "a number" },
        help: "add the probability that the surface lies above; may be repeated",
      },
      { name: "parameters", type: "switch", help: "add the local range, ratio, azimuth, sigma and noise" },
      { name: "samples", type: "number", help: "add conditional simulations of the surface" },
      {
        name: "draws", type: "number", help: "draws of the parameters to average over; below 8, the MAP alone",
        default: "up to 100", limit: count(1, 2000),
      },
      { name: "preview", type: "switch", help: "for a picture: few draws, and only the means and SDs", only: "library" },
    ]),
    ...ofFit("x", "y", ...DIALECT, { name: "dateOrder", group: "Reading the table", needs: [], default: "as in the fit", page: undefined }, {
      name: "value", group: "Reading the table", help: "true values to score against", default: "the fit's column, if there",
    }),
    ...ofFit({ name: "seed", default: "the fit's" }, "threads", "solver", "executor", ...PLUGINS, ...WORK),
    ...group("Output", [
      ...ofFit("json", {
        name: "out", placeholder: "path", default: "CSV on stdout",
        help: "a .csv, .geojson, .tif or .png file; images get one more file for each layer",
      }),
      {
        name: "figure", type: "text", placeholder: "path", only: "command",
        help: "a .png or .svg map with a title, axes and a legend; one more file for each layer",
      },
      ...ofFit({ name: "unit", help: "the unit of the values, for the figure", default: "the fit's", only: "command" }),
      { name: "layers", type: "names", help: "the results to write, such as mean,sd", default: "all" },
      { name: "crs", type: "text", placeholder: "crs", help: "the reference system of a fit that has none, to label the output" },
      {
        name: "format", type: "choice", choices: { csv: "CSV", geojson: "GeoJSON", geotiff: "GeoTIFF", png: "PNG" },
        help: "refuses at once what could not be written in this format", only: "library",
      },
    ]),
  ],
});

// prettier-ignore
export const reportOptions = (): OptionList => ({
  call: "report",
  shares: [compareOptions, predictOptions],
  options: [
    ...group("Report", [
      ...ofFit(
        { name: "mapAt", only: undefined },
        { name: "raster", help: "a covariate for the map, as a GeoTIFF or an ASCII grid; may be repeated" },
        { name: "unit", help: "the unit of the values", default: "the fit's" },
        "svg",
        { name: "boundary", help: "clip the map to it", default: "the fit's, or the data's hull" },
        { name: "out", placeholder: "path", help: "an .html file, or a folder", default: "report.html beside the fit" },
        { name: "json", help: "print the paths as JSON" },
      ),
      {
        name: "exceed", type: "numbers", placeholder: "n", limit: { accepts: Number.isFinite, wanted: "a number" },
        help: "add a map of the probability that the surface lies above; may be repeated",
      },
      { name: "truth", type: "assignments", help: "for simulated data, the parameters' true values", only: "library" },
    ]),
    ...group("Reading the table of --map-at", ofFit(...DIALECT)),
    ...ofFit("threads", ...PLUGINS, ...WORK, { name: "seed", default: "the fit's", only: "library" }, { name: "solver", only: "library" }),
  ],
});
