import type { Check, Frame, Json, Mesh, Plugin, Points, Polygon, WorkOptions } from "@anisofield/core";
import type { Grid, Table } from "@anisofield/io";
import type { BuildMeshOptions } from "@anisofield/mesh";
import type { PriorOptions } from "@anisofield/pipeline";
import type { Lattice } from "./grid";

/** The range or κ, and the anisotropy in either of its forms. */
export interface LocalParameters {
  readonly range?: number;
  readonly kappa?: number;
  readonly ratio?: number;
  /** Of the long axis, in degrees clockwise from north. By default 90. */
  readonly azimuth?: number;
  readonly v1?: number;
  readonly v2?: number;
}

type MeshSizes = Partial<Pick<BuildMeshOptions, "maxEdge" | "outerEdge" | "extension" | "minAngle" | "maxVertices">>;

/** The simulator's page in the manual has the defaults. Lengths are in the plane's unit. */
export interface SimulateOptions extends LocalParameters, PriorOptions, MeshSizes, WorkOptions {
  /** A solver for finite elements, and the prior if one is named. The FFT needs neither. */
  readonly plugins?: readonly Plugin[];
  readonly solver?: string;
  readonly prior?: string;
  readonly seed?: number;
  readonly realizations?: number;
  readonly method?: "fem" | "fft";
  /** The SDs of the field and of the observations' noise. */
  readonly sigma?: number;
  readonly noise?: number;
  /** By default "gaussian". With another, `noise` is 0 unless given, and is added on the link's scale. */
  readonly likelihood?: string;
  readonly likelihoodOptions?: Json;
  /** The likelihood's parameters by name, such as size. */
  readonly fixed?: Readonly<Record<string, number>>;
  /** Is added to the field in the observations, on the link's scale. */
  readonly intercept?: number;
  /** The same for every observation. */
  readonly trials?: number;
  readonly exposure?: number;

  /** Ties the user's coordinates to the plane. By default they are the plane's own. */
  readonly frame?: Frame;
  /** In the user's coordinates: west, south, east, north. */
  readonly domain?: readonly number[];
  /** In the user's coordinates: the point whose covariance with each cell is wanted. */
  readonly covarianceWith?: readonly number[];
  /** In the user's coordinates: a function, a table or an example's name. */
  readonly varying?: ((x: number, y: number) => LocalParameters) | Table | "rotational" | "radial";
  /** Further spellings of a missing cell in that table. */
  readonly missing?: readonly string[];

  /** These three are in the plane. `at` says where to observe, with NaN for a missing coordinate. */
  readonly at?: Points;
  readonly boundary?: readonly Polygon[];
  readonly mesh?: Mesh;
  /** In place of `at`, this many random points. */
  readonly points?: number;
  readonly cell?: number;
}

/** Null for what varies in space. */
export type SimulatedParameters = Readonly<
  Record<"range" | "v1" | "v2" | "ratio" | "azimuth", number | null> & Record<"sigma" | "noise", number>
>;

export interface SimulatedLikelihood {
  readonly name: string;
  readonly parameters: Readonly<Record<string, number>>;
  readonly intercept: number;
  readonly trials: number | null;
  readonly exposure: number | null;
}

export interface SimulationSummary {
  readonly method: "fem" | "fft";
  readonly seed: number;
  readonly realizations: number;
  readonly prior: string | null;
  /** Of the first realization. Without a prior, of all. */
  readonly parameters: SimulatedParameters;
  /** With a prior, the parameters of each realization. */
  readonly draws: readonly SimulatedParameters[] | null;
  /** Absent for Gaussian noise. */
  readonly likelihood?: SimulatedLikelihood;
  readonly grid: Grid & { readonly crs: string | null };
  readonly cells: number;
  readonly observations: number;
  /** The largest mesh. Null for the FFT. */
  readonly mesh: { readonly vertices: number } | null;
  readonly checks: readonly Check[];
}

/** Points are in the user's coordinates. `fields` and `values` have an array for each realization. */
export interface Simulation {
  readonly summary: SimulationSummary;
  readonly frame: Frame;
  readonly lattice: Lattice;
  /** The centres of the region's cells, where the fields and the covariances are. */
  readonly points: Points;
  readonly fields: readonly Float64Array[];
  readonly covariances: readonly Float64Array[];
  /** `values` are measurements of `fields`: by default, those plus noise. */
  readonly observations: {
    readonly points: Points;
    readonly values: readonly Float64Array[];
    readonly fields: readonly Float64Array[];
  } | null;
}
