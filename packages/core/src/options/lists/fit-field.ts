import { option, say } from "../../phrase";
import { shaping, type OptionDeclaration, type Relation } from "../declaration";
import { count, isPositive, oneOf, POSITIVE } from "../limits";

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

/** The options of a fit that choose its fields, their priors and their meshes. */
// prettier-ignore
export const fieldDeclarations = (): OptionDeclaration[] => [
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
      excludes: [{ name: "scales", values: [2] }, { name: "neighbours" }, { name: "smoothness" }, { name: "time" }],
      page: { section: "computation", label: "Let vary in space", hint: "This pays with about a thousand points or more, and takes longer." },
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
];
