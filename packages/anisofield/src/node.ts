export * from "./index";
export { compare, fit, listPlugins, mesh, type CompareOptions, type FitOptions, type MeshOptions } from "./node/calls";
export { readFit } from "./node/inputs";
export { writeFit } from "./node/outputs";
export type { NodeRuntime } from "./node/runtime";
