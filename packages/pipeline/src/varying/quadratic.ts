import { weightNames } from "@anisofield/anisotropy";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import type { FitContext } from "../context";
import { indices } from "../numbers";
import type { Objective } from "../posterior/objective";

/** Keeps a direction that neither the data nor the prior bends from making the matrix singular. */
const RIDGE = { absolute: 1e-6, relative: 1e-9 };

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
  return { places: names.map((name) => free.indexOf(name)), constants, groups };
}

/** The log likelihood and the constants' prior as a quadratic in the coordinates, with the average information. */
export interface Quadratic {
  readonly point: readonly number[];
  /** Of the whole posterior. */
  readonly value: number;
  readonly slopes: readonly number[];
  readonly information: readonly (readonly number[])[];
}

export async function quadraticAt(
  { session, density, expand, free }: Objective,
  { places, constants }: Layout,
  point: readonly number[],
): Promise<Quadratic | undefined> {
  const [posterior] = (await density.gradient?.([point])) ?? [];
  if (!posterior?.information) return undefined;
  // The session remembers its latest gradient, so this costs nothing.
  const [likelihood] = await session.ask("gradient", [expand(point)]);
  if (!likelihood?.information) return undefined;
  const inModel = places.map((place) => session.model.parameters.indexOf(free[place]));
  const all = likelihood.information;
  const slopes = inModel.map((k) => likelihood.gradient[k]);
  const information = inModel.map((a) => inModel.map((b) => all[a][b]));
  for (const k of constants) {
    slopes[k] = posterior.gradient[places[k]];
    information[k][k] = posterior.information[places[k]][places[k]];
  }
  return { point, value: posterior.value, slopes, information };
}

/** The Gaussian that a quadratic makes with the weights' prior. */
export interface Gaussian {
  /** From the quadratic's point to the mode. */
  readonly step: readonly number[];
  /** What that step adds to the log density. */
  readonly gain: number;
  readonly factor: CholeskyDecomposition;
}

/**
 * `stretches` multiplies each group's amplitude. The weights stay in the units of the old one, so their prior SD is the
 * stretch. `damping` adds to the diagonal.
 */
export function gaussianOf(
  { point, slopes, information }: Quadratic,
  { places, groups }: Layout,
  stretches: readonly number[],
  damping: readonly number[] = [],
): Gaussian {
  const precisions = places.map(() => 0);
  groups.forEach(({ members }, g) => members.forEach((k) => (precisions[k] = stretches[g] ** -2)));
  const pull = slopes.map((slope, k) => slope - precisions[k] * point[places[k]]);
  // Rounding can leave the information a little short of positive definite, so the ridge grows until it is.
  for (let ridge = 1; ; ridge *= 100) {
    const matrix = new Matrix(information as number[][]);
    information.forEach((row, k) => {
      const own = Math.max(row[k], 0) * (1 + ridge * RIDGE.relative) + ridge * RIDGE.absolute;
      matrix.set(k, k, own + precisions[k] + (damping[k] ?? 0));
      for (let j = 0; j < k; j++) matrix.set(j, k, row[j]);
    });
    const factor = new CholeskyDecomposition(matrix);
    if (!factor.isPositiveDefinite() && ridge < Infinity) continue;
    const step = factor.solve(Matrix.columnVector(pull)).getColumn(0);
    return { step, gain: step.reduce((total, change, k) => total + (change * pull[k]) / 2, 0), factor };
  }
}
