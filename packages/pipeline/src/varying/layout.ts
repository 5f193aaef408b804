import { weightNames } from "@anisofield/anisotropy";
import type { FitContext } from "../context";
import { indices } from "../numbers";

/** Weights that share an amplitude. */
export interface Group {
  /** The amplitude's place among the free parameters, or −1 where it is held. */
  readonly amplitude: number;
  /** The weights' places among the coordinates. */
  readonly members: readonly number[];
  amplitudeAt(point: readonly number[]): number;
  logPrior(amplitude: number): number;
}

/** The coordinates of a Newton step are all free parameters but the amplitudes. */
export interface Layout {
  /** Each coordinate's place among the free parameters. */
  readonly places: readonly number[];
  /** The coordinates that are no weights. */
  readonly constants: readonly number[];
  /** Those of them that turn with the data. */
  readonly directional: readonly number[];
  readonly groups: readonly Group[];
}

export function layoutOf({ parts, blocks, held }: FitContext, free: readonly string[]): Layout {
  const surfaces = parts.flatMap(({ surfaces: own }) =>
    (own?.list ?? []).map(({ parameter, amplitude }) => ({ amplitude, weights: weightNames(own, parameter) })),
  );
  const amplitudes = [...new Set(surfaces.map(({ amplitude }) => amplitude))];
  const names = free.filter((name) => !amplitudes.includes(name));
  const groups = amplitudes.map((name): Group => {
    const amplitude = free.indexOf(name);
    const weights = surfaces.flatMap((surface) => (surface.amplitude === name ? surface.weights : []));
    const prior = blocks.find((block) => block.names.includes(name))?.prior;
    return {
      amplitude,
      members: weights.map((weight) => names.indexOf(weight)),
      amplitudeAt: (point) => (amplitude < 0 ? held[name] : point[amplitude]),
      logPrior: (value) => prior?.logDensity([value]) ?? 0,
    };
  });
  const constants = indices(names.length).filter((k) => !groups.some(({ members }) => members.includes(k)));
  const turning = parts.flatMap(({ shape }) => shape?.direction?.ratio.parameters ?? []);
  const directional = constants.filter((k) => turning.includes(names[k]));
  return { places: names.map((name) => free.indexOf(name)), constants, directional, groups };
}
