export { checkSimulateOptions } from "./options";
export { simulate } from "./simulate";
export type { LocalParameters, SimulateOptions, Simulation, SimulationSummary } from "./types";
