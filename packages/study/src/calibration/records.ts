import { z } from "zod";

/** Each vector is over logKappa, v1, v2, logSigma and logNoise. */
export interface CalibrationResult {
  readonly map: readonly number[];
  /** The central 95% interval. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** The posterior probability of lying below the truth: uniform over replicates when the fit is calibrated. */
  readonly rank: readonly number[];
  /** The posterior mean of the distance to the base model. */
  readonly complexity: number | null;
  readonly paretoK: number | null;
  readonly ess: number | null;
  /** Of the posterior from the Gaussian at its mode. */
  readonly divergence: number | null;
  readonly converged: boolean;
  readonly evaluations: number;
  /** The interpolated log likelihood minus the direct one, at one draw from the posterior. */
  readonly interpolationError: number | null;
}

/** One data set, fitted with one prior and one engine. It has a result or an error. */
export interface CalibrationFit {
  readonly truth: string;
  readonly replicate: number;
  readonly prior: string;
  readonly engine: string;
  readonly theta: readonly number[];
  readonly result: CalibrationResult | null;
  readonly error: string | null;
}

const vector = z.array(z.number()).length(5);
const optional = z.number().nullable();

export const calibrationFitSchema: z.ZodType<CalibrationFit> = z
  .object({
    truth: z.string(),
    replicate: z.number(),
    prior: z.string(),
    engine: z.string(),
    theta: vector,
    result: z
      .object({
        map: vector,
        lower: vector,
        upper: vector,
        rank: z.array(z.number().min(0).max(1)).length(5),
        complexity: optional,
        paretoK: optional,
        ess: optional,
        divergence: optional,
        converged: z.boolean(),
        evaluations: z.number(),
        interpolationError: optional,
      })
      .nullable(),
    error: z.string().nullable(),
  })
  .refine(({ result, error }) => (result === null) !== (error === null));
