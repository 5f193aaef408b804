import type { Description, Points, PriorBlock, Quantity, Surfaces, Variation } from "@anisofield/core";
import { sumSeries, wavesOf } from "./series";

/** Where a fit starts each amplitude: a surface that changes its parameter by about a third. */
const FIRST_AMPLITUDE = 0.3;

/** The names of one surface's weights, or of all of them. */
export function weightNames(surfaces: Surfaces | undefined, of?: string): string[] {
  if (!surfaces) return [];
  const waves = wavesOf(surfaces.series);
  return surfaces.list
    .filter(({ parameter }) => parameter === (of ?? parameter))
    .flatMap(({ parameter }) => waves.map((_, k) => `${parameter}[${k + 1}]`));
}

/**
 * A part's parameters and description once it varies. `able` lists, under each name that a user may ask for, the
 * parameters that then become surfaces.
 */
export function describeVarying(
  steady: Description,
  able: Readonly<Record<string, readonly string[]>>,
  { of, series, rate }: Variation,
): { parameters: string[]; description: Description } {
  const names = Object.keys(able).filter((name) => of.includes(name));
  const amplitudes = names.map((name): Quantity => {
    const parameter = `variation_${name}`;
    return { name: parameter, title: `Variation in space of the ${name}`, unit: "none", parameter };
  });
  const list = names.flatMap((name, k) =>
    able[name].map((parameter) => ({ name, parameter, amplitude: amplitudes[k].parameter })),
  );
  const surfaces = list.length > 0 ? { series, list } : undefined;
  const quantities = [...steady.quantities, ...amplitudes];
  const starts = Object.fromEntries(amplitudes.map(({ parameter }) => [parameter, FIRST_AMPLITUDE]));
  return {
    parameters: [...quantities.map(({ parameter }) => parameter), ...weightNames(surfaces)],
    description: {
      ...steady,
      quantities,
      priors: [...(steady.priors ?? []), ...amplitudes.map(({ parameter }) => exponentialPrior(parameter, rate))],
      start: (guess) => ({ ...steady.start?.(guess), ...starts }),
      surfaces,
    },
  };
}

const exponentialPrior = (parameter: string, rate: number): PriorBlock => ({
  kind: "own",
  parameters: [parameter],
  create: () => ({
    text: `${parameter} exponential with rate ${rate}`,
    support: { lower: [0], upper: [Infinity] },
    logDensity: (point) => (point[0] >= 0 ? Math.log(rate) - rate * point[0] : -Infinity),
    sample: (random) => [-Math.log(random.uniform()) / rate],
  }),
});

/** One parameter at fixed points. Every `theta` is in the order of the names that it was made with. */
export interface LocalParameter {
  values(theta: ArrayLike<number>): Float64Array;
  /** The ways in which it can change: by the same everywhere, and then by each wave. */
  shapes(): readonly Float64Array[];
  /** The chain rule. Given the change of something with each shape, it adds to its change with each parameter. */
  chain(theta: ArrayLike<number>, byShape: readonly ArrayLike<number>[], byParameter: readonly Float64Array[]): void;
}

/** A parameter that is none of the surfaces is the same at every point. */
export function localParameter(
  surfaces: Surfaces | undefined,
  names: readonly string[],
  parameter: string,
  points: Points,
): LocalParameter {
  const constant = names.indexOf(parameter);
  const amplitude = names.indexOf(surfaces?.list.find((each) => each.parameter === parameter)?.amplitude ?? "");
  const places = weightNames(surfaces, parameter).map((name) => names.indexOf(name));
  const sum = (weights: readonly number[]): Float64Array =>
    surfaces && weights.length > 0 ? sumSeries(surfaces.series, weights, points) : new Float64Array(points.length / 2);
  let shapes: Float64Array[] | undefined;
  return {
    values(theta) {
      const values = sum(places.map((place) => theta[amplitude] * theta[place]));
      for (let i = 0; i < values.length; i++) values[i] += theta[constant];
      return values;
    },
    shapes: () => (shapes ??= [sum([]).fill(1), ...places.map((one) => sum(places.map((other) => +(one === other))))]),
    chain(theta, [level, ...byWave], byParameter) {
      addScaled(level, 1, byParameter[constant]);
      places.forEach((place, k) => {
        addScaled(byWave[k], theta[amplitude], byParameter[place]);
        addScaled(byWave[k], theta[place], byParameter[amplitude]);
      });
    },
  };
}

function addScaled(source: ArrayLike<number>, factor: number, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] += factor * source[i];
}
