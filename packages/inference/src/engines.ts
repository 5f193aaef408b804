import type { EnginePlugin } from "@anisofield/core";
import { adaptiveEngine } from "./adaptive";
import { importanceEngine, psisEngine } from "./importance";
import { laplaceEngine } from "./laplace";
import { mcmcEngine } from "./mcmc";

/** Every engine here, the default first. */
export const engines: readonly EnginePlugin[] = [
  adaptiveEngine,
  psisEngine,
  importanceEngine,
  laplaceEngine,
  mcmcEngine,
];
