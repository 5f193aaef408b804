import type { Frame, Plugin, Points, WorkOptions } from "@anisofield/core";
import type { OutputColumn } from "@anisofield/io";
import type { Fit, PriorOptions } from "@anisofield/pipeline";
import type { LocalParameters, SimulateOptions as PlaneOptions, SimulationSummary } from "@anisofield/simulate";
import type { BoundaryInput, MeshInput, Rows } from "../input";
import type { Lattice } from "../predict/types";

export type { LocalParameters };

export type SimulationFormat = "csv" | "geotiff" | "png";

/** Lengths are in the coordinates' unit, and in km for longitude and latitude. */
export interface SimulateOptions
  extends
    LocalParameters,
    PriorOptions,
    WorkOptions,
    Pick<PlaneOptions, "likelihood" | "likelihoodOptions" | "fixed" | "intercept" | "trials" | "exposure"> {
  /** By default "fft", unless `varying`, `at` or an option of the mesh is given. */
  readonly method?: "fem" | "fft";
  /** The SD of the field: by default 1. */
  readonly sigma?: number;
  /** The SD of the observations' noise: by default a tenth of sigma. */
  readonly noise?: number;
  /** A function of the coordinates, a table, a fit that varies, or an example's name. What it leaves out stays constant. */
  readonly varying?: ((x: number, y: number) => LocalParameters) | Rows | Fit | "rotational" | "radial";

  /** Each realization draws from this prior the parameters that are not given. */
  readonly prior?: string;

  /** West, south, east, north. By default around the tables or the mesh, or else 0, 0, 100, 100. */
  readonly domain?: readonly number[];
  readonly boundary?: BoundaryInput;
  readonly crs?: string;
  /** By default about 1/200 of the longer side. */
  readonly cell?: number;

  /** Where to observe: a table, or this many random points. */
  readonly at?: Rows;
  readonly points?: number;
  readonly x?: string;
  readonly y?: string;
  readonly missing?: readonly string[];

  readonly realizations?: number;
  /** A point, whose covariance with each cell is wanted. */
  readonly covarianceWith?: readonly number[];

  readonly mesh?: MeshInput;
  readonly maxEdge?: number;
  readonly outerEdge?: number;
  readonly extension?: number;
  readonly minAngle?: number;
  readonly maxVertices?: number;

  readonly seed?: number;
  readonly solver?: string;
  readonly plugins?: readonly Plugin[];
}

export interface Simulation {
  readonly summary: SimulationSummary;
  readonly frame: Frame;
  readonly lattice: Lattice;
  /** The centres of the cells inside the region, in the user's coordinates. */
  readonly points: Points;
  /** For each realization, the field at those points. */
  readonly fields: readonly Float64Array[];
  /** With `covarianceWith`, one for each set of parameters. */
  readonly covariances: readonly Float64Array[];
  readonly observations: {
    readonly points: Points;
    /** The columns of `at`, or else the coordinates. */
    readonly columns: readonly OutputColumn[];
    /** For each realization, with the noise and without. */
    readonly values: readonly Float64Array[];
    readonly fields: readonly Float64Array[];
  } | null;
}

export interface FiguresOptions extends WorkOptions {
  readonly seed?: number;
  /** The rates of the PC prior whose marginals are drawn: both 16π² by default. */
  readonly lambdaTheta?: number;
  readonly lambdaV?: number;
}
