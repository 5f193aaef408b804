import type { KernelForm, Points, Random, SolverPlugin } from "@anisofield/core";
import type { Parameters } from "../parameters";
import { createBatcher } from "./batches";
import { distinctPoints } from "./places";
import { regressionsAt } from "./regressions";
import { createSequence } from "./sequence";

/** Keeps a covariance that is nearly singular positive definite, relative to its diagonal. */
export const JITTER = 1e-10;

/** Regressions of one size, by the numbers of their last members. */
export interface Stored {
  readonly size: number;
  readonly members: Int32Array;
  readonly regressions: Float64Array;
}

export const emptyStore = (count: number, size: number): Stored => ({
  size,
  members: new Int32Array(count * size),
  regressions: new Float64Array(count * size),
});

/** `firstId` is the number of the point that the store begins with. */
export function store(into: Stored, members: Int32Array, regressions: Float64Array, firstId = 0): void {
  const { size } = into;
  for (let first = 0; first < members.length; first += size) {
    const at = (members[first + size - 1] - firstId) * size;
    into.members.set(members.subarray(first, first + size), at);
    into.regressions.set(regressions.subarray(first, first + size), at);
  }
}

/** One stored regression, applied to values by the members' numbers. */
export function applyStored({ size, members, regressions }: Stored, index: number, values: Float64Array): number {
  let sum = 0;
  for (let e = index * size, end = e + size - 1; e < end && members[e] >= 0; e++)
    sum += regressions[e] * values[members[e]];
  return sum;
}

/** Draws the fields at points, one after another, each given its nearest earlier ones. The samplers share their memory. */
export function createPriorDraws(
  solver: SolverPlugin,
  kernels: readonly KernelForm[],
  given: Points,
  plane: (points: Points) => Points,
  neighbours: number,
): (parameters: Parameters) => (random: Random) => Float64Array {
  const { points, placeOf } = distinctPoints(given);
  const { size, chunks, ranks, members } = createSequence(plane(points), neighbours);
  const order = new Int32Array(ranks.length);
  ranks.forEach((rank, id) => (order[rank] = id));
  const batcher = createBatcher(points, size);
  const stored = emptyStore(ranks.length, size);

  return ({ fields }) => {
    const regress = regressionsAt(solver, { kernels, parameters: fields, nugget: (_, variance) => JITTER * variance });
    for (let chunk = 0; chunk < chunks; chunk++) {
      for (const batch of batcher(members(chunk))) store(stored, batch.members, regress(batch));
    }
    return (random) => {
      const draw = new Float64Array(order.length);
      for (const id of order) {
        const sd = Math.sqrt(stored.regressions[(id + 1) * size - 1]);
        draw[id] = applyStored(stored, id, draw) + sd * random.normal();
      }
      return Float64Array.from(placeOf, (place) => draw[place]);
    };
  };
}
