import type { Points } from "../data";
import type { PluginBase } from "./plugin";

/**
 * The lower triangle of a symmetric matrix by columns. The rows of column j are
 * rows[columnStarts[j] .. columnStarts[j + 1]), ascending, with the diagonal first.
 * A matrix is a pattern and a Float64Array aligned with `rows`.
 */
export interface SparsePattern {
  readonly size: number;
  readonly columnStarts: Int32Array;
  readonly rows: Int32Array;
}

/** Hints: a solver that ignores them is slower, not wrong. */
export interface AnalysisOptions {
  /** This many trailing unknowns are coupled to all others, and are best eliminated last. May be all of them. */
  readonly denseColumns?: number;
  /** A place in the plane for each of the other unknowns. */
  readonly coordinates?: Points;
  /** For each of them, 0 where the solver is to find an order. The rest follow those, from the lowest stage up. */
  readonly stages?: Int32Array;
}

export type FactorizeResult = { readonly ok: true } | { readonly ok: false; readonly reason: "not-positive-definite" };

/**
 * An analysed pattern and its latest factor, A = R Rᵀ, where R is triangular up to the solver's own permutation.
 * Vectors are in the caller's order. Several right-hand sides lie one after another in one array.
 * Everything but `factorize` throws unless the latest `factorize` succeeded.
 */
export interface Cholesky {
  /** Entries of the factor. */
  readonly entries: number;
  /** Floating-point operations of one factorization: callers budget work by this, never by the clock. */
  readonly operations: number;
  /** Leaves `values` unchanged. Values that are not finite count as not positive definite. */
  factorize(values: Float64Array): FactorizeResult;
  logDeterminant(): number;
  /** b ← A⁻¹ b. */
  solve(vectors: Float64Array): void;
  /** z ← R⁻ᵀ z, which turns standard normals into a draw with precision A. */
  solveTransposedFactor(vectors: Float64Array): void;
  /** The entries of A⁻¹ on the analysed pattern, aligned with its `rows`. It may consume the factor: call it last. */
  selectedInverse(out?: Float64Array): Float64Array;
}

/** Many small covariance matrices of one size, whose entries come from one table. */
export interface SmallMatrices {
  readonly size: number;
  /** For one matrix after another, the lower triangle by rows, as places in the table. */
  readonly entries: Uint16Array;
  /** The table, followed by `derivatives` more of its length, each its derivative by one parameter. */
  readonly tables: Float64Array;
  readonly derivatives: number;
}

/** A covariance that is a piecewise polynomial in the squared length of the lag, once a matrix has mapped it. */
export interface RadialTable {
  /** The 2 × 2 matrix, by rows. */
  readonly metric: readonly number[];
  /** A factor on every piece. */
  readonly variance: number;
  /** The pieces start at 2 to this power, and cut each octave into 16 of equal width. Beyond the last it is zero. */
  readonly firstOctave: number;
  /** For each piece its centre, and then eight coefficients about that, the lowest first. */
  readonly pieces: Float64Array;
}

export interface SolverPlugin extends PluginBase<"solver"> {
  /** The most memory that one factor may take, so that callers can refuse a larger problem before they build it. */
  readonly maxBytes?: number;
  /** Throws an `InputError` with code "too-large" before taking memory for a factor that would not fit. */
  analyze(pattern: SparsePattern, options?: AnalysisOptions): Cholesky;
  /**
   * A fast path for Vecchia's approximation: regresses each matrix's last variable on the others, whose covariance is K.
   * For each matrix in turn it gives the coefficients b and the variance that is left; those `size` numbers' derivative
   * by each parameter; and the square matrix of (∂b)ᵀ K (∂b). The variance is not finite unless K is positive definite.
   * The result lasts until the next call.
   */
  regress?(matrices: SmallMatrices): Float64Array;
  /**
   * Another: writes the covariance of each pair to `out`. A pair is two numbers of points. It returns the pairs that it
   * left to the caller, because they lie below the first piece. That list lasts until the next call.
   */
  tabulate?(table: RadialTable, points: Points, pairs: Uint16Array, out: Float64Array): Int32Array;
}
