import { type Cholesky, type FactorizeResult, InputError, option, say, type SparsePattern } from "@anisofield/core";
import type { Elimination } from "./elimination";

/** All that 32-bit WebAssembly can address, less one page. Both solvers keep to it, so they refuse alike. */
const MEMORY_LIMIT = 2 ** 32 - 2 ** 16;

const SUCCESS: FactorizeResult = Object.freeze({ ok: true });
const FAILURE: FactorizeResult = Object.freeze({ ok: false, reason: "not-positive-definite" });

/** Refuses a factor of this many bytes if it is beyond the limit, and names a size that would fit. */
export function requireMemory({ order, entries }: Elimination, bytes: number): void {
  if (bytes <= MEMORY_LIMIT) return;
  const size = order.length;
  const dense = entries > (size * size) / 4;
  // A sparse factor grows a little faster than its size, so scaling down in proportion errs on the safe side.
  const share = (0.9 * MEMORY_LIMIT) / bytes;
  const estimate = size * (dense ? Math.sqrt(share) : share);
  const unit = 10 ** Math.max(0, Math.floor(Math.log10(estimate)) - 1);
  const fits = (Math.floor(estimate / unit) * unit).toLocaleString("en-US");
  throw new InputError({
    code: "too-large",
    problem:
      `Factorizing a matrix of ${size.toLocaleString("en-US")} unknowns needs ${(bytes / 2 ** 30).toFixed(1)} GB, ` +
      "and the solver can use 4 GB.",
    remedy: dense
      ? say`About ${fits} unknowns would fit. Use ${option("field", "spde")}, or fewer rows or covariates.`
      : say`About ${fits} unknowns would fit. Use a coarser mesh: raise ${option("maxEdge")}, or give a smaller ${option("mesh")}.`,
  });
}

/** A solver's arithmetic. It may trust the lengths of its arguments, and that a factor is there when it needs one. */
export interface NumericFactor {
  factorize(values: Float64Array): boolean;
  logDeterminant(): number;
  /** Applies R⁻ᵀ, after R⁻¹ if `forward`. */
  substitute(vectors: Float64Array, forward: boolean): void;
  /** Overwrites the factor. */
  invert(out: Float64Array): void;
}

/** Puts the checks of the solver contract around a solver's arithmetic. */
export function checkedCholesky(
  pattern: SparsePattern,
  { entries, operations }: Elimination,
  factor: NumericFactor,
): Cholesky {
  const { size } = pattern;
  const stored = pattern.rows.length;
  let factorized = false;
  const requireFactor = (): void => {
    if (!factorized)
      throw new Error("There is no factor: factorize must succeed first, and again after selectedInverse.");
  };
  const requireAligned = ({ length }: Float64Array): void => {
    if (length !== stored) throw new RangeError(`The pattern has ${stored} entries, but the array has ${length}.`);
  };
  const substitute = (vectors: Float64Array, forward: boolean): void => {
    requireFactor();
    if (vectors.length === 0) return;
    if (vectors.length % size !== 0)
      throw new RangeError(`${vectors.length} numbers are not a whole number of vectors of size ${size}.`);
    factor.substitute(vectors, forward);
  };
  return {
    entries,
    operations,
    factorize(values) {
      factorized = false;
      requireAligned(values);
      factorized = factor.factorize(values);
      return factorized ? SUCCESS : FAILURE;
    },
    logDeterminant() {
      requireFactor();
      return factor.logDeterminant();
    },
    solve: (vectors) => substitute(vectors, true),
    solveTransposedFactor: (vectors) => substitute(vectors, false),
    selectedInverse(out = new Float64Array(stored)) {
      requireFactor();
      requireAligned(out);
      factorized = false;
      factor.invert(out);
      return out;
    },
  };
}
