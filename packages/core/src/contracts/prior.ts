import type { Random } from "../random";
import type { Json, PluginBase, Support } from "./plugin";

/** A quantity passes `value` with this `probability`. */
export interface TailStatement {
  readonly value: number;
  readonly probability: number;
}

export interface PriorSettings {
  /** P[range < value] = probability. */
  readonly rangeBelow: TailStatement;
  /** P[ratio > value] = probability. */
  readonly ratioAbove: TailStatement;
  /** The diameter of the data, in the units of the range. */
  readonly domainLength: number;
  /** Whether the prior is over log κ alone. */
  readonly isotropic?: boolean;
  /** Options that only this prior understands. */
  readonly options?: Readonly<Record<string, Json | undefined>>;
}

/** A density over (log κ, v1, v2), or over (log κ) when isotropic. */
export interface Prior {
  /** Normalized unless improper, with the Jacobian of log κ. −Infinity outside the support, never NaN. */
  logDensity(point: ArrayLike<number>): number;
  sample?(random: Random): number[];
  readonly support?: Support;
  /** True when the density does not integrate to one, so that a fit has no evidence. */
  readonly improper?: boolean;
}

export interface PriorPlugin extends PluginBase<"prior"> {
  create(settings: PriorSettings): Prior;
}
