import type { KernelForm, ValueAndGradient } from "@anisofield/core";
import { densePattern } from "@anisofield/sparse";
import type { Parameters } from "../parameters";
import type { Coefficients, ModelSettings, Neighbours } from "../types";
import { dot, trailingInverse } from "../vectors";
import { createBatcher, type Batch } from "./batches";
import { gatherPlaces, type Places } from "./places";
import { blockOperations, regressionsAt } from "./regressions";
import { createSequence } from "./sequence";
import { addBatch, addContrasts, emptySums } from "./sums";
import { planeOf } from "./tree";

/** A point brings about this many new pairs for each member of its block. */
const PAIRS_PER_MEMBER = 3.5;
/** Of an evaluation, about a millisecond. Its gradient is then worth a message to a thread. */
const SHARE_OPERATIONS = 5e6;
const MOST_SHARES = 32;
/** A larger model keeps its lists of pairs only when they are used again: one that is asked once stays small. */
const SMALL_BYTES = 5e7;
/** Beyond this they are listed anew each time, which adds a third to the cost of a gradient. */
const MOST_KEPT_BYTES = 1e9;

export interface Solution {
  readonly value: number;
  readonly coefficients: Coefficients;
  /** A row of the places times this is its residual. */
  readonly contrast: readonly number[];
}

export type Visitor = (batch: Batch, regressions: Float64Array) => void;

/** The likelihood as a product of each point's density given its nearest earlier ones, after Vecchia (1988). */
export interface VecchiaForm {
  readonly places: Places;
  readonly operations: number;
  readonly bytes: number;
  readonly shares: number;
  /** The sums over one share of the points. */
  share(parameters: Parameters, share: number, differentiate: boolean, visit?: Visitor): Float64Array;
  solve(parameters: Parameters, visit?: Visitor): Solution | undefined;
  /** From all shares with their derivatives: by the fields' parameters, and then by the log of the noise variance. */
  gradient(parameters: Parameters, shares: readonly ArrayLike<number>[]): ValueAndGradient | undefined;
}

export function createVecchiaForm(
  settings: ModelSettings,
  kernels: readonly KernelForm[],
  neighbours: Neighbours,
): VecchiaForm {
  const { solver, values, coefficientPrecision } = settings;
  const places = gatherPlaces(settings);
  const { points, weights, width, origin } = places;
  const given = width - 1;
  const sequence = createSequence(planeOf(points, neighbours.v)(points), neighbours.count);
  const { size, chunks } = sequence;
  const count = weights.length;
  const pairs = Math.min(PAIRS_PER_MEMBER * size, count / 2);
  const operations = count * (blockOperations(settings, size, pairs) + 6 * width * (size + width));
  const listBytes = count * (size * (size + 1) + 4 * pairs + 80);
  const shares = Math.min(2 ** Math.max(Math.floor(Math.log2(operations / SHARE_OPERATIONS)), 0), MOST_SHARES, chunks);
  const slopes = settings.fields.reduce((sum, field) => sum + field.parameters.length, 1);
  const normalFactor = given > 0 ? solver.analyze(densePattern(given), { denseColumns: given }) : undefined;

  const batcher = createBatcher(points, size);
  const kept = new Map<number, Batch[]>();
  const seen = new Uint8Array(chunks).fill(listBytes < SMALL_BYTES ? 1 : 0);
  function batchesOf(chunk: number): Batch[] {
    const batches = kept.get(chunk) ?? batcher(sequence.members(chunk));
    if (seen[chunk] && chunk * listBytes < chunks * MOST_KEPT_BYTES) kept.set(chunk, batches);
    seen[chunk] = 1;
    return batches;
  }

  const share: VecchiaForm["share"] = ({ fields, noiseVariance }, index, differentiate, visit) => {
    const nugget = (id: number): number => noiseVariance / weights[id];
    const regress = regressionsAt(solver, { kernels, parameters: fields, nugget }, differentiate);
    const derivatives = differentiate ? slopes : 0;
    const sums = emptySums(width, derivatives);
    for (let chunk = index; chunk < chunks && Number.isFinite(sums[0]); chunk += shares) {
      for (const batch of batchesOf(chunk)) {
        const regressions = regress(batch);
        addBatch(sums, places, batch, regressions, derivatives);
        visit?.(batch, regressions);
      }
    }
    return sums;
  };

  function total({ noiseVariance }: Parameters, parts: readonly ArrayLike<number>[], derivatives: number) {
    const sums = emptySums(width, derivatives);
    for (const part of parts) for (let e = 0; e < sums.length; e++) sums[e] += part[e];
    addContrasts(sums, places, noiseVariance, derivatives);
    return sums;
  }

  // The unknown is β less the origin, so its prior mean is minus the origin.
  function integrate(sums: Float64Array): Solution | undefined {
    const product = (a: number, b: number): number => sums[1 + a * width + b];
    const pull = origin.map((start, k) => product(k, given) - coefficientPrecision * start);
    const step = pull.slice();
    let deviance = values.length * Math.log(2 * Math.PI) + sums[0] + product(given, given);
    if (normalFactor) {
      const normal = new Float64Array((given * width) / 2);
      for (let b = 0, e = 0; b < given; b++) {
        for (let a = b; a < given; a++) normal[e++] = product(a, b) + (a === b ? coefficientPrecision : 0);
      }
      if (!normalFactor.factorize(normal).ok) return undefined;
      normalFactor.solve(step);
      deviance += normalFactor.logDeterminant() - given * Math.log(coefficientPrecision);
      deviance += coefficientPrecision * dot(origin, 0, origin, 0, given) - dot(step, 0, pull, 0, given);
    }
    if (!Number.isFinite(deviance)) return undefined;
    const mean = Array.from(step, (change, k) => origin[k] + change);
    const covariance = trailingInverse((vector) => normalFactor?.solve(vector), given, given);
    const contrast = [...step.map((change) => -change), 1];
    return { value: -deviance / 2, coefficients: { mean, covariance }, contrast };
  }

  return {
    ...{ places, operations, shares, share },
    bytes: Math.min(listBytes, MOST_KEPT_BYTES) + count * (4 * size + 16 * width + 100),
    solve(parameters, visit) {
      const parts = Array.from({ length: shares }, (_, index) => share(parameters, index, false, visit));
      return integrate(total(parameters, parts, 0));
    },
    gradient(parameters, parts) {
      const sums = total(parameters, parts, slopes);
      const solution = integrate(sums);
      if (!solution || !sums.every(Number.isFinite)) return undefined;
      const { value, contrast, coefficients } = solution;
      const moments = contrast.flatMap((left, a) =>
        contrast.map((right, b) => left * right + (a < given && b < given ? coefficients.covariance[a][b] : 0)),
      );
      const part = 1 + moments.length;
      const gradient = Array.from({ length: slopes }, (_, k) => {
        const start = (k + 1) * part;
        return -(sums[start] + dot(sums, start + 1, moments, 0, moments.length)) / 2;
      });
      const entry = (a: number, b: number): number =>
        sums[(slopes + 1) * part + Math.max(a, b) * slopes + Math.min(a, b)];
      return { value, gradient, information: gradient.map((_, a) => gradient.map((_, b) => entry(a, b))) };
    },
  };
}
