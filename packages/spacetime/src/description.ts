import type { Description, Prior, PriorBlock } from "@anisofield/core";
import { renewalOver } from "./dynamics";

export const TIME_PARAMETERS = ["logSigmaTime", "logTimescale"] as const;
const [LOG_SD, LOG_TIMESCALE] = TIME_PARAMETERS;

/** The correlation over the usual gap is above this with that probability. */
const STRONG = { correlation: 0.9, probability: 0.1 };
/** A timescale so short that no gap leaves any correlation. */
export const NO_PERSISTENCE = -700;
/** Beyond this many timescales, the distance below equals the correlation to rounding. */
const FAR = 18;

/**
 * The PC prior of Sørbye and Rue (2017) toward independence: with c the correlation over the usual gap, the distance
 * √(−log(1 − c²)) is exponential. It is a density of the log timescale.
 */
function persistencePrior(gap: number): Prior {
  const rate = -Math.log(STRONG.probability) / Math.sqrt(-Math.log1p(-(STRONG.correlation ** 2)));
  return {
    logDensity(point) {
      const steps = gap * Math.exp(-point[0]);
      const renewal = renewalOver(1, steps);
      const square = steps < 1 ? -Math.log(renewal) : -Math.log1p(-Math.exp(-2 * steps));
      const logDistance = steps > FAR ? -steps : Math.log(square) / 2;
      const value = Math.log((rate * steps) / renewal) - rate * Math.exp(logDistance) - 2 * steps - logDistance;
      return Number.isFinite(value) ? value : -Infinity;
    },
    sample(random) {
      const distance = -Math.log(random.uniform()) / rate;
      const square = distance * distance;
      const logSquare = square < 1 ? Math.log(-Math.expm1(-square)) : Math.log1p(-Math.exp(-square));
      return [Math.log((-2 * gap) / logSquare)];
    },
  };
}

export interface TimeOptions {
  readonly shared: boolean;
  readonly persistent: boolean;
  /** The median gap between the data's times. */
  readonly gap: number;
}

/** `sd` is the parameter that is the logarithm of the spatial field's SD. */
export function describeInTime(inner: Description, sd: string, { shared, persistent, gap }: TimeOptions): Description {
  const persistence: PriorBlock = {
    kind: "own",
    parameters: [LOG_TIMESCALE],
    create: () => ({
      ...persistencePrior(gap),
      text: `correlation over a gap of ${Number(gap.toPrecision(3))} above ${STRONG.correlation} with probability ${STRONG.probability}`,
    }),
  };
  const ofSpace = inner.quantities.flatMap((quantity) =>
    quantity.parameter !== sd ? quantity : shared ? { ...quantity, title: "Sigma, the SD of the lasting field" } : [],
  );
  return {
    ...inner,
    title: `${inner.title ?? "a field"} over time`,
    quantities: [
      ...ofSpace,
      { name: "sigma_time", title: "The SD of what changes in time", unit: "value", parameter: LOG_SD, scale: "exp" },
      {
        name: "persistence",
        title: "Persistence, the correlation over one unit of time",
        unit: "none",
        parameter: LOG_TIMESCALE,
        scale: "decay",
      },
    ],
    priors: [
      ...(inner.priors ?? []).filter(({ parameters }) => shared || !parameters.includes(sd)),
      { kind: "deviation", parameters: [LOG_SD] },
      persistence,
    ],
    start(guess) {
      const each = guess.sd / (shared ? Math.SQRT2 : 1);
      const start = Object.entries(inner.start?.({ ...guess, sd: each }) ?? {});
      return {
        ...Object.fromEntries(start.filter(([name]) => shared || name !== sd)),
        [LOG_SD]: Math.log(each),
        [LOG_TIMESCALE]: Math.log(gap),
      };
    },
    ...(!persistent && { held: { ...inner.held, [LOG_TIMESCALE]: NO_PERSISTENCE } }),
    sd: shared ? inner.sd : "sigma_time",
    time: { sd: "sigma_time", persistence: "persistence" },
  };
}
