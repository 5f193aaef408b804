import { ellipse, rangeFromKappa, vectorFromAxes, type Geometry, type Vector2 } from "@anisofield/anisotropy";
import { option, say, type Phrase, type Random, type Registry } from "@anisofield/core";
import { formatNumber } from "@anisofield/pipeline";
import { refuse } from "./refuse";
import type { LocalParameters, SimulatedParameters, SimulateOptions } from "./types";

const MOST_RATIO = 1e6;

export interface Parameters extends Geometry {
  readonly sigma: number;
  readonly noise: number;
}

/** The range and v, as far as they are given. `where` is for messages about parameters that vary in space. */
export function readGeometry(given: LocalParameters, where?: () => string | Phrase): Partial<Geometry> {
  const { range, kappa, ratio, azimuth, v1, v2 } = given;
  const name = (key: string): string | Phrase => (where ? key : option(key));
  const fail = (problem: string | Phrase, remedy: string | Phrase): never =>
    refuse(where ? say`${where()}: ${problem}` : problem, remedy, "invalid-parameters");
  const demand = (key: keyof LocalParameters, sound: (value: number) => boolean, wanted: string): void => {
    const value = given[key];
    if (value === undefined || (Number.isFinite(value) && sound(value))) return;
    fail(say`${name(key)} cannot be ${String(value)}.`, `Give ${wanted}.`);
  };
  for (const key of ["range", "kappa"] as const) demand(key, (value) => value > 0, "a number above 0");
  for (const key of ["azimuth", "v1", "v2"] as const) demand(key, () => true, "a finite number");
  demand("ratio", (value) => value >= 1, "the long range over the short one: 1 or more");
  const hasVector = (v1 ?? v2) !== undefined;
  if (range !== undefined && kappa !== undefined) {
    fail(say`${name("range")} and ${name("kappa")} exclude each other.`, "Leave one out: the range is √8/κ.");
  }
  if (hasVector && (ratio ?? azimuth) !== undefined) {
    fail(
      "The anisotropy is given twice.",
      say`Give ${name("ratio")} and ${name("azimuth")}, or ${name("v1")} and ${name("v2")}.`,
    );
  }
  if (azimuth !== undefined && ratio === undefined) {
    fail(say`${name("azimuth")} means nothing without a ratio.`, say`Add ${name("ratio")}.`);
  }
  let v: Vector2 | undefined = hasVector ? [v1 ?? 0, v2 ?? 0] : undefined;
  if (ratio !== undefined) v = vectorFromAxes({ ratio, azimuth: azimuth ?? 90 });
  if (v && Math.hypot(...v) > Math.log(MOST_RATIO)) {
    const limit = `${MOST_RATIO.toLocaleString("en")}, where |v| is ${formatNumber(Math.log(MOST_RATIO))}`;
    fail(`|v| is ${formatNumber(Math.hypot(...v))}, and the ratio is exp |v|.`, `Keep the ratio below ${limit}.`);
  }
  return { range: kappa === undefined ? range : rangeFromKappa(kappa), v };
}

/** One set for all realizations or, from a prior, one for each. */
export function chooseParameters(
  options: SimulateOptions,
  context: { registry: Registry; random: Random; diameter: number; defaultRange: number },
): Parameters[] {
  const { registry, diameter } = context;
  const { range, v } = readGeometry(options);
  if (options.prior === undefined) {
    const { sigma = 1, noise = sigma / 10 } = options;
    return [{ range: range ?? context.defaultRange, v: v ?? [0, 0], sigma, noise }];
  }
  const { tail = 0.05, rangeBelow = diameter / 50, ratioAbove = 10, sigmaAbove = 3, noiseAbove = 0.3 } = options;
  const { priorWidth, priorOptions, realizations = 1 } = options;
  const prior = registry.get("prior", options.prior).create({
    rangeBelow: { value: rangeBelow, probability: tail },
    ratioAbove: { value: ratioAbove, probability: tail },
    domainLength: diameter,
    options: { ...priorOptions, ...(priorWidth === undefined ? {} : { width: priorWidth }) },
  });
  return Array.from({ length: realizations }, (_, r) => {
    const random = context.random.fork(r);
    const [logKappa, v1, v2] =
      prior.sample?.(random) ??
      refuse(
        `The prior "${options.prior}" ${prior.improper ? "is improper, so it " : ""}cannot be drawn from.`,
        prior.improper
          ? say`Give a finite ${option("priorWidth")}, or another ${option("prior")}.`
          : say`Give it a sample method, or use another ${option("prior")}.`,
      );
    const [sigma, noise] = [sigmaAbove, noiseAbove].map(
      (above) => (above * Math.log(random.uniform())) / Math.log(tail),
    );
    return {
      range: range ?? rangeFromKappa(Math.exp(logKappa)),
      v: v ?? [v1, v2],
      sigma: options.sigma ?? sigma,
      noise: options.noise ?? noise,
    };
  });
}

export function describeParameters(
  { range, v, sigma, noise }: Parameters,
  varies: { range: boolean; v: boolean } = { range: false, v: false },
): SimulatedParameters {
  // Rounded, so that a ratio of 3 does not come back as 3.0000000000000004.
  const { ratio, azimuth } = ellipse({ range, v });
  const axes = { ratio: Number(ratio.toPrecision(14)), azimuth: Number(azimuth.toFixed(11)) % 180 };
  const shape = varies.v ? { v1: null, v2: null, ratio: null, azimuth: null } : { v1: v[0], v2: v[1], ...axes };
  return { range: varies.range ? null : range, ...shape, sigma, noise };
}
