import type { PluginBase } from "./plugin";

/** A predictive distribution. The weights sum to one. */
export interface GaussianMixture {
  readonly weights: ArrayLike<number>;
  readonly means: ArrayLike<number>;
  readonly sds: ArrayLike<number>;
}

export interface ScorePlugin extends PluginBase<"score"> {
  /** Lower is better. */
  score(prediction: GaussianMixture, observed: number): number;
}
