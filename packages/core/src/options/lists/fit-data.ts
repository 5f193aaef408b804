import { shaping, type OptionDeclaration } from "../declaration";
import { isPositive, oneOf, POSITIVE } from "../limits";

const STEP = {
  accepts: (step: unknown) =>
    ["day", "week", "month", "year"].includes(step as string) ||
    (["number", "string"].includes(typeof step) && isPositive(Number(step))),
  wanted: "a number above 0 or, for dates, day, week, month or year",
};

/** The options of a fit that say what was measured, and how to read it. */
// prettier-ignore
export const dataDeclarations = (): OptionDeclaration[] => [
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
];
