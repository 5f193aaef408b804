import type { Report } from "../report";
import type { FiguresOptions, SimulateOptions, Simulation } from "./types";

export { formatSimulation, type SimulationFile } from "./output";
export type { FiguresOptions, LocalParameters, SimulateOptions, Simulation, SimulationFormat } from "./types";

// Both load on first use, so that a fit does not wait for them.

/** Draws fields on a grid, and noisy observations of them. */
export async function simulate(options: SimulateOptions = {}): Promise<Simulation> {
  return (await import("./simulate")).runSimulation(options);
}

/** Figures that explain the model and its priors, each by itself and all on one page. */
export async function explanatoryFigures(options: FiguresOptions = {}): Promise<Report> {
  return (await import("./figures/page")).drawFigures(options);
}
