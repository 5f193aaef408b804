export * from "./index";
export { compare, fit, listPlugins, mesh, predict, report } from "./node/calls";
export type { CompareOptions, FitOptions, MeshOptions, PredictOptions, ReportOptions } from "./node/calls";
export { figureFormat, writePredictionFigures } from "./node/figures";
export { readFit } from "./node/inputs";
export { predictionFormat, writeComparison, writeFit, writePrediction, writeReport } from "./node/outputs";
export type { NodeRuntime } from "./node/runtime";
export { simulate, writeFigures, writeSimulation, type SimulateOptions } from "./node/simulate";
export { total, totalsFormat, writeTotals, type TotalOptions } from "./node/total";
