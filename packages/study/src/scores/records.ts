import { z } from "zod";

export type LooForm = "corrected" | "paper";

export interface ScoredResult {
  readonly rmse: number;
  readonly crps: number;
  readonly dss: number;
  /** The share of left-out values inside their 95% interval. */
  readonly coverage: number;
  readonly logEvidence: number | null;
  readonly paretoK: number | null;
  /** Central 95% intervals of logKappa, v1, v2, logSigma and logNoise; null for a parameter that is held. */
  readonly lower: readonly (number | null)[];
  readonly upper: readonly (number | null)[];
}

/** One data set, fitted with one model and scored by one form of leave-one-out. It has a result or an error. */
export interface ScoredFit {
  /** Null for real data. */
  readonly truth: string | null;
  readonly theta: readonly number[] | null;
  readonly size: number;
  readonly repeat: number;
  readonly model: string;
  readonly loo: LooForm;
  readonly result: ScoredResult | null;
  readonly error: string | null;
}

const optional = z.number().nullable();

export const scoredFitSchema: z.ZodType<ScoredFit> = z
  .object({
    truth: z.string().nullable(),
    theta: z.array(z.number()).length(5).nullable(),
    size: z.number(),
    repeat: z.number(),
    model: z.string(),
    loo: z.enum(["corrected", "paper"]),
    result: z
      .object({
        rmse: z.number(),
        crps: z.number(),
        dss: z.number(),
        coverage: z.number(),
        logEvidence: optional,
        paretoK: optional,
        lower: z.array(optional).length(5),
        upper: z.array(optional).length(5),
      })
      .nullable(),
    error: z.string().nullable(),
  })
  .refine(({ result, error }) => (result === null) !== (error === null));
