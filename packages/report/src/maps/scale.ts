import { responseOf, type Fit } from "@anisofield/pipeline";
import { colourDomain, type Palette } from "../colours";

/** "value" is the predicted mean, its bounds, a simulation or the observations. "field" is any of those for the field alone. */
export type MapLayer = "value" | "sd" | "field" | "field-sd" | "probability";

export interface ColourScale {
  readonly palette: Palette;
  /** Whether a value's colour goes by its logarithm. */
  readonly log: boolean;
  /** The values at the two ends of the palette: their natural logarithms, where `log` is set. */
  readonly domain: readonly [number, number];
}

/** Where there are zeros the mean may sink without end, so the colours stop at a tenth of the least value above zero. */
const BELOW_LEAST = Math.log(10);
/** Values that already span this much get no more, or the map would be of one colour. */
const WIDE_SPAN = Math.log(1000);
/** The values behind limits lie beyond them, and get this share of the observations' span. */
const BEYOND_LIMITS = 0.25;

/** Whether every observation is one yes or no. */
export const isPresence = ({ summary, data }: Fit): boolean =>
  responseOf(summary).link === "logit" &&
  data.values.every((value, i) => (value === 0 || value === 1) && (data.columns?.trials?.[i] ?? 1) === 1);

function valueScale(fit: Fit): ColourScale {
  const palette = "sequential";
  if (isPresence(fit)) {
    // Rare presences would leave the whole map in the darkest colours of a scale that ran to one.
    const highest = fit.loo ? colourDomain(fit.loo.mean)[1] : 1;
    return { palette, log: false, domain: [0, Math.min(Math.ceil(10 * highest) / 10, 1)] };
  }
  const { scale, toMapped } = responseOf(fit.summary, fit.data.columns);
  const observed = toMapped(fit.data.values);
  const log = scale === "log";
  const [low, high] = colourDomain(log ? observed.map(Math.log) : observed);
  const [below, above] = [-1, 1].map((side) =>
    fit.data.columns?.censored?.includes(side) ? BEYOND_LIMITS * (high - low) : 0,
  );
  const floor =
    log && observed.includes(0) ? Math.min(Math.max(low - BELOW_LEAST, high - WIDE_SPAN), low) : low - below;
  return { palette, log, domain: [scale === "sqrt" ? Math.max(floor, 0) : floor, high + above] };
}

/**
 * The colours of a layer of a fit's map. Those of "value" follow from the fit alone, so they are the same on every grid
 * and at every time. "sd", "field" and "field-sd" span `values`: for several times, give those of all together.
 */
export function colourScale(fit: Fit, layer: MapLayer = "value", values: ArrayLike<number> = []): ColourScale {
  if (layer === "value") return valueScale(fit);
  if (layer === "probability") return { palette: "diverging", log: false, domain: [0, 1] };
  const palette = layer === "field" ? "diverging" : "uncertainty";
  const log = layer === "sd" && responseOf(fit.summary).scale === "log";
  const [low, high] = colourDomain(log ? Float64Array.from(values, Math.log) : values, { palette });
  // Where the mean sinks toward zero so does its SD, and those cells would take up most of the colours.
  return { palette, log, domain: [log ? Math.max(low, high - WIDE_SPAN) : low, high] };
}
