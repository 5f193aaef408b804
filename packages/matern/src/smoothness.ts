import { describeMatern } from "@anisofield/anisotropy";
import { type Description, InputError, type Json, option, type PriorBlock, say } from "@anisofield/core";

/** Rougher fields are hard to tell from noise, and smoother ones make covariance matrices singular. */
const [LEAST, MOST] = [0.2, 3];
/** Of the prior of log ν. It has 95% of its weight between 0.26 and 2.2. */
const [MEDIAN, LOG_SD] = [0.75, 0.6];
/** The Gaussian's weight between log 0.2 and log 3. */
const KEPT = 0.975769527598323;
const PARAMETER = "logitSmoothness";

export const isSmoothness = (value: unknown): value is number =>
  typeof value === "number" && value >= LEAST && value <= MOST;

export const SMOOTHNESS_LIMITS: string = `from ${LEAST} to ${MOST}`;

const smoothnessAt = (logit: number): number => LEAST + (MOST - LEAST) / (1 + Math.exp(-logit));
const logitOf = (smoothness: number): number => Math.log((smoothness - LEAST) / (MOST - smoothness));

const PRIOR: PriorBlock = {
  kind: "own",
  parameters: [PARAMETER],
  create: () => ({
    text: `log smoothness Gaussian about log ${MEDIAN} with SD ${LOG_SD}, ${SMOOTHNESS_LIMITS}`,
    logDensity(point) {
      const smoothness = smoothnessAt(point[0]);
      const z = Math.log(smoothness / MEDIAN) / LOG_SD;
      const size = Math.abs(point[0]);
      const logSlope = Math.log((MOST - LEAST) / smoothness) - size - 2 * Math.log1p(Math.exp(-size));
      return logSlope - (z * z) / 2 - Math.log(Math.sqrt(2 * Math.PI) * LOG_SD * KEPT);
    },
    sample(random) {
      for (;;) {
        const smoothness = MEDIAN * Math.exp(LOG_SD * random.normal());
        if (smoothness > LEAST && smoothness < MOST) return [logitOf(smoothness)];
      }
    },
  }),
};

/** How the exact field comes by its ν. */
export interface Smoothness {
  /** Those that follow the four of every Matérn field. */
  readonly parameters: readonly string[];
  /** From all of the field's parameters. */
  at(parameters: ArrayLike<number>): number;
  describe(): Description;
}

function described(title: string, smoothness: number | string): Description {
  const usual = describeMatern();
  return { ...usual, title, geometry: usual.geometry && { ...usual.geometry, smoothness } };
}

const held = (smoothness: number): Smoothness => ({
  parameters: [],
  at: () => smoothness,
  describe:
    smoothness === 1 ? describeMatern : () => described(`a Matérn field of smoothness ${smoothness}`, smoothness),
});

const ESTIMATED: Smoothness = {
  parameters: [PARAMETER],
  at: (parameters) => smoothnessAt(parameters[4]),
  describe() {
    const { quantities, priors = [], start, ...rest } = described("a Matérn field", "smoothness");
    const bounded = { scale: "logistic", offset: LEAST, factor: MOST - LEAST } as const;
    return {
      ...rest,
      quantities: [
        ...quantities,
        { name: "smoothness", title: "Smoothness", unit: "none", parameter: PARAMETER, ...bounded },
      ],
      priors: [...priors, PRIOR],
      start: (guess) => ({ ...start?.(guess), [PARAMETER]: logitOf(MEDIAN) }),
    };
  },
};

/** From the field's options. */
export function readSmoothness(options: Json | undefined): Smoothness {
  const { smoothness = 1 } = Object(options) as Record<string, unknown>;
  if (smoothness === "estimate") return ESTIMATED;
  if (isSmoothness(smoothness)) return held(smoothness);
  throw new InputError({
    code: "invalid-option",
    problem: `The exact field cannot have the smoothness ${JSON.stringify(smoothness)}.`,
    remedy: say`Give ${option("smoothness")} a number ${SMOOTHNESS_LIMITS}, or estimate.`,
  });
}
