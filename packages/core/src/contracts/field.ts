import type { Columns, Mesh, Points } from "../data";
import type { Random } from "../random";
import type { Description } from "./description";
import type { Json, PluginBase } from "./plugin";
import type { RadialTable, SolverPlugin, SparsePattern } from "./solver";
import type { Variation } from "./variation";

/** A sparse matrix by rows, from a field's weights to its values at points. A point off the field has an empty row. */
export interface Projection {
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Float64Array;
}

/** The covariance among fixed points, as a function of the field's parameters. */
export interface CovarianceOperator {
  /** Floating-point operations of one evaluation, roughly. */
  readonly operations: number;
  /**
   * Adds the lower triangle, packed by columns (as a dense `SparsePattern` holds it), to `out`.
   * Returns false where the parameters are too extreme to evaluate.
   */
  addTo(out: Float64Array, parameters: ArrayLike<number>): boolean;
  /**
   * The same without a random constant that all points share, whose variance it returns (NaN for false).
   * For fields where that variance can grow until it rounds the rest away.
   */
  addWithoutLevel?(out: Float64Array, parameters: ArrayLike<number>): number;
}

/** A field at new sites, where it is a combination of its weights plus a rest that is independent of them. */
export interface Extension {
  /** The weights that a site reads. Sites that read the same long list share one array. */
  weightsAt(site: number): Int32Array;
  at(parameters: ArrayLike<number>): {
    /** For the sites from `start` up to `end`: their factors on those weights, site after site, and the rest's variance. */
    rows(start: number, end: number): { factors: Float64Array; variances: Float64Array };
    /** A joint draw of the rest at all sites. */
    sample(random: Random): Float64Array;
  };
}

/** A field that is a weighted sum of basis functions, whose weights have a sparse precision Q. */
export interface MarkovForm {
  readonly pattern: SparsePattern;
  /** Where each basis function sits. */
  readonly coordinates: Points;
  /** For a form that is no mesh in the plane: the solver's `stages` of the weights, and what a factorization will cost. */
  readonly stages?: Int32Array;
  readonly operations?: number;
  project(points: Points, columns?: Columns): Projection;
  /** In place of `project` at sites to predict. Undefined where the weights hold all of the field at those sites. */
  extend?(points: Points, columns?: Columns): Extension | undefined;
  /** Writes Q to `out` and returns log|Q|, or NaN where the parameters are too extreme to evaluate. */
  precision(parameters: ArrayLike<number>, out: Float64Array): number;
  /** xᵀQx at the parameters of the latest `precision`. */
  quadraticForm(x: Float64Array): number;
  /** The gradient of log|Q| − tr(MQ) at the parameters of the latest `precision`; M is symmetric, on `pattern`. */
  gradient?(moments: Float64Array): number[];
  /** A draw of the weights. */
  sample(parameters: ArrayLike<number>, random: Random): Float64Array;
  /** What Newton steps need, and what lets two threads share a gradient. */
  readonly shortcuts?: {
    /** The form's own `precision`, so that a copy that replaces it does not inherit these. */
    readonly of: MarkovForm["precision"];
    /** −Q⁻¹ (∂Q) x for each parameter, at those of the latest `precision`. */
    sensitivities(x: Float64Array): Float64Array[];
    /** Writes Q as `precision` does, without the work for log|Q|. */
    assemble(parameters: ArrayLike<number>, out: Float64Array): void;
    /** The gradient of −tr(MQ) alone, at the parameters of the latest `assemble` or `precision`. */
    traceGradient(moments: Float64Array): number[];
    /** The variance of the field that the basis stands for. */
    variance?(parameters: ArrayLike<number>): number;
    /**
     * Fields with the same roughness and ever shorter ranges, the field itself first: the variance of each, and what the
     * basis gives it at each projected point, both as shares of `variance`. Each is computed when it is asked for.
     */
    varianceLadder?(
      parameters: ArrayLike<number>,
      projection: Projection,
    ): Iterator<{ readonly intended: number; readonly given: Float32Array }, void>;
  };
}

/** A field whose covariance between any two points has a closed form. */
export interface KernelForm {
  at(parameters: ArrayLike<number>): ((x1: number, y1: number, x2: number, y2: number) => number) & {
    /** The same function as a table, which a solver may evaluate several times as fast. */
    readonly radial?: RadialTable;
  };
}

/** One latent component of a model. To predict, it needs `markov` or `kernel`. */
export interface Field {
  /** Names of its unconstrained parameters: logKappa, v1, v2 and logSigma for a stationary Matérn field. */
  readonly parameters: readonly string[];
  /** Without it, those four names keep that meaning, and any other parameter is reported as it is. */
  describe?(): Description;
  /** Throws for a point that the field does not reach. */
  covariance(points: Points, columns?: Columns): CovarianceOperator;
  /**
   * Of a field with several weights at each vertex or place, which the usual budget of vertices would make too dear: the
   * operations of one factorization, on a mesh of this size or with dense blocks at this many places.
   */
  cost?(size: number, form: "mesh" | "dense"): number;
  readonly markov?: MarkovForm;
  readonly kernel?: KernelForm;
}

export interface FieldSettings {
  readonly solver: SolverPlugin;
  /** Present when the plugin `needsMesh`. */
  readonly mesh?: Mesh;
  /** The data that it will be fitted to. Absent where the field is made only to be described. */
  readonly sites?: { readonly points: Points; readonly columns?: Columns };
  /** For a plugin that wraps another field, as time does. */
  readonly inner?: Field;
  /** Options that only this field understands. */
  readonly options?: Json;
  readonly variation?: Variation;
}

export interface FieldPlugin extends PluginBase<"field"> {
  readonly needsMesh: boolean;
  /**
   * The plugin that is the same field without a mesh. It makes the pilot fit, and measures the mesh's error.
   * `of` repeats this plugin's own name, so that a changed copy under another name does not inherit the twin.
   */
  readonly twin?: { readonly name: string; readonly of: string };
  create(settings: FieldSettings): Field;
}
