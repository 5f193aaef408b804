import type { Field, KernelForm, SolverPlugin } from "@anisofield/core";
import type { ModelSettings } from "../types";
import { FIRST_PAIR, type Batch } from "./batches";
import { regress } from "./regress";

type Kernel = ReturnType<KernelForm["at"]>;

/** A forward difference errs by a smooth covariance of this order, which moves a mode by about as much. */
const STEP = 2 ** -18;

export interface Covariance {
  readonly kernels: readonly KernelForm[];
  readonly parameters: readonly (readonly number[])[];
  /** What a point adds to its own variance, given that of the fields. */
  readonly nugget: (id: number, variance: number) => number;
}

/** Shared by all models of a thread, since no call keeps it. */
let scratch = new Float64Array(0);

/**
 * The solver's `regress` of each block of a batch. With `differentiate`, the derivatives are by the fields' parameters
 * and then by the log of the nuggets.
 */
export function regressionsAt(
  solver: SolverPlugin,
  { kernels, parameters, nugget }: Covariance,
  differentiate = false,
): (batch: Batch) => Float64Array {
  const parts = kernels.map((kernel, f) => ({
    kernel: kernel.at(parameters[f]),
    shifted: differentiate ? parameters[f].map((value, k) => kernel.at(parameters[f].with(k, value + STEP))) : [],
  }));
  const derivatives = differentiate ? parameters.flat().length + 1 : 0;

  return (batch) => {
    const { size, entries, ids, diagonal } = batch;
    const length = batch.pairs.length / 2;
    if (scratch.length < (derivatives + 2) * length) scratch = new Float64Array(2 * (derivatives + 2) * length);
    const table = (k: number): Float64Array => scratch.subarray(k * length, (k + 1) * length);
    const total = table(0);
    let next = 1;
    parts.forEach(({ kernel, shifted }, f) => {
      const own = f === 0 ? total : table(derivatives + 1);
      tabulate(solver, kernel, batch, own);
      for (const other of shifted) {
        tabulate(solver, other, batch, table(next));
        difference(table(next++), own);
      }
      if (f > 0) for (let e = 0; e < length; e++) total[e] += own[e];
    });
    total[1] = 1;
    const byNugget = differentiate ? table(next).fill(0) : undefined;
    for (let a = 0; a < ids.length; a++) {
      const added = nugget(ids[a], total[diagonal[a]]);
      total[diagonal[a]] += added;
      if (byNugget) byNugget[diagonal[a]] = added;
    }
    const matrices = { size, entries, derivatives, tables: scratch.subarray(0, (derivatives + 1) * length) };
    return solver.regress ? solver.regress(matrices) : regress(matrices);
  };
}

function tabulate(solver: SolverPlugin, kernel: Kernel, { pairs, points }: Batch, out: Float64Array): void {
  const missed = kernel.radial && solver.tabulate?.(kernel.radial, points, pairs, out);
  for (let k = 0, count = (missed ?? out).length; k < count; k++) {
    const e = missed ? missed[k] : k;
    const a = 2 * pairs[2 * e];
    const b = 2 * pairs[2 * e + 1];
    out[e] = kernel(points[a], points[a + 1], points[b], points[b + 1]);
  }
  out.fill(0, 0, FIRST_PAIR);
}

function difference(shifted: Float64Array, base: Float64Array): void {
  const scale = 1 / STEP;
  for (let e = 0; e < shifted.length; e++) shifted[e] = (shifted[e] - base[e]) * scale;
}

/**
 * Operations of one block that brings this many new pairs, at the pace of a sparse factorization. Budgets decide results,
 * so these are the default solver's, whichever is used.
 */
export function blockOperations({ fields }: ModelSettings, size: number, pairs: number): number {
  const tabled = ({ kernel, parameters }: Field) => kernel?.at(parameters.map(() => 0)).radial;
  const perPair = fields.reduce((sum, field) => sum + (tabled(field) ? 12 : 80), 0);
  return perPair * pairs + size ** 3 / 8 + 3.5 * size * size;
}
