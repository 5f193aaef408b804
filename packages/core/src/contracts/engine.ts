import type { WorkOptions } from "../progress";
import type { Random } from "../random";
import type { PluginBase, Support } from "./plugin";

export interface ValueAndGradient {
  readonly value: number;
  readonly gradient: readonly number[];
  /** An estimate of the negative Hessian that comes cheaply with the gradient, and is good with much data. */
  readonly information?: readonly (readonly number[])[];
}

/** A log density over a vector of any length, up to a constant. A batch may run in parallel: ask for many at once. */
export interface Target {
  readonly names: readonly string[];
  /** A point of finite density, ideally near the mode. A change of one in any coordinate is a sizeable step. */
  readonly start: readonly number[];
  /** Log likelihood plus log prior; −Infinity where it cannot be evaluated. */
  logDensity(points: readonly (readonly number[])[]): Promise<number[]>;
  /** The same with its gradient, at the cost of about three evaluations. */
  gradient?(points: readonly (readonly number[])[]): Promise<ValueAndGradient[]>;
  /** True where gradients are so dear that their `information` must stand in for a Hessian by differences. */
  readonly informationSuffices?: boolean;
  readonly support?: Support;
  /** The prior, normalized, where it can be sampled. */
  readonly prior?: {
    logDensity(point: readonly number[]): number;
    sample(random: Random): number[];
  };
  /** True when the density may not be integrable. */
  readonly improper?: boolean;
}

export interface EngineSettings extends WorkOptions {
  readonly random: Random;
  /** How many draws to make; for an engine that stops by itself, the most that it may make. */
  readonly draws?: number;
  /** The evaluations that the caller can afford when `draws` is not given. */
  readonly budget?: number;
}

export interface EngineDiagnostics {
  /** Whether the optimizer reached a mode. */
  readonly converged: boolean;
  /** Parameters along which the density is flat or not concave at the mode. */
  readonly flat: readonly string[];
  readonly paretoK?: number;
  readonly ess?: number;
  /** The largest split R-hat over the parameters. */
  readonly rHat?: number;
  /** The divergence of the posterior from the Gaussian at the mode. */
  readonly divergence?: number;
  /** Why an engine that stops by itself did so. */
  readonly stopped?: "target" | "cap";
}

export interface Posterior {
  readonly mode: readonly number[];
  /** The inverse of the negative Hessian at the mode, made positive definite. */
  readonly modeCovariance: readonly (readonly number[])[];
  /** True when the posterior is taken to be that Gaussian, so that its quantiles have a closed form. */
  readonly gaussian?: boolean;
  readonly draws: readonly (readonly number[])[];
  /** One for each draw, summing to one. */
  readonly weights: readonly number[];
  /** The log of the target's integral, or null where the engine cannot tell. */
  readonly logEvidence: number | null;
  readonly diagnostics: EngineDiagnostics;
}

export interface EnginePlugin extends PluginBase<"engine"> {
  run(target: Target, settings: EngineSettings): Promise<Posterior>;
}
