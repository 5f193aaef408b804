import { group, typeOnly, type OptionList } from "../declaration";
import { DIALECT, MESHING, ofFit, PLUGINS, thresholds, WORK } from "./fit";

// prettier-ignore
export const simulateOptions = (): OptionList => ({
  call: "simulate",
  options: [
    ...group("Parameters", [
      { name: "range", type: "number", help: "the geometric mean of the two ranges", default: "1/5 of the longer side" },
      { name: "kappa", type: "number", help: "√8/range, in its place" },
      { name: "ratio", type: "number", help: "the long range over the short one", default: 1 },
      { name: "azimuth", type: "number", placeholder: "degrees", help: "the long axis, clockwise from north", default: 90 },
      { name: "v1", type: "number", help: "with --v2, the anisotropy as a vector, in place of those two" },
      { name: "v2", type: "number", help: "its second part" },
      { name: "sigma", type: "number", help: "the SD of the field", default: 1 },
      { name: "noise", type: "number", help: "the SD of the observations' noise", default: "sigma/10, and 0 with a likelihood" },
      {
        name: "varying", type: "other", placeholder: "table", help: "parameters at points, a fit that varies, or the example rotational or radial",
        limit: {
          accepts: (value) => ["string", "object", "function"].includes(typeof value),
          wanted: "a function of x and y, a table, a fit, rotational or radial",
        },
      },
    ]),
    ...group("Parameters from a prior", [
      { name: "prior", type: "text", help: "pc, eg, uniform or beta: each realization draws what is not given" },
      ...thresholds("1/50 of the region's diagonal", 10, 3, 0.3, 0.05).map(typeOnly),
    ]),
    ...group("What", [
      { name: "realizations", type: "number", help: "the number of fields", default: 1 },
      { name: "points", type: "number", help: "observe at this many random points" },
      { name: "at", type: "table", placeholder: "points", help: "observe at the points of a file" },
      { name: "covarianceWith", type: "numbers", placeholder: "x,y", help: "also map the covariance with this point" },
    ]),
    ...group("The kind of value observed", [
      ...ofFit("likelihood", "likelihoodOptions", { name: "fixed", help: "the likelihood's parameters, as in size=2" }),
      { name: "intercept", type: "number", help: "is added to the field, on the link's scale", default: 0 },
      { name: "trials", type: "number", help: "for binomial, the number tested at each point", default: 1 },
      { name: "exposure", type: "number", help: "multiplies the mean at each point", default: 1 },
    ]),
    ...group("Region, method and mesh", [
      { name: "method", type: "text", help: "fft or fem", default: "fem with --varying, --at or a flag of the mesh" },
      { name: "domain", type: "numbers", placeholder: "w,s,e,n", help: "a rectangle", default: "around the tables, or 0,0,100,100" },
      { name: "cell", type: "number", help: "the side of the grid's cells", default: "about 200 along the longer side" },
      ...ofFit("crs", ...MESHING, "mesh").map(typeOnly),
    ]),
    ...ofFit("x", "y", ...DIALECT, "seed", "solver", ...PLUGINS, ...WORK),
    ...ofFit(
      { name: "threads", only: "library", help: "has no effect: a simulation runs on one thread", default: undefined },
      { name: "json", help: "print the parameters and checks as JSON" },
      { name: "out", placeholder: "path", help: "a folder for all formats, or a .csv, .tif or .png file", required: true, only: undefined },
    ),
  ],
});

// prettier-ignore
export const figuresOptions = (): OptionList => ({
  call: "explanatoryFigures",
  options: group("Options", [
    ...ofFit({ name: "out", help: "a folder for index.html and the SVG files", required: true }),
    { name: "lambdaTheta", type: "number", help: "the PC prior's rate on the distance, for its marginals", default: "16π²" },
    { name: "lambdaV", type: "number", help: "its rate on the anisotropy", default: "16π²" },
    ...ofFit("seed", "config", "json", "signal", "onProgress"),
  ]),
});
