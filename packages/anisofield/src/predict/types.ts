import type { Check, DateOrder, Frame, Points, Polygon } from "@anisofield/core";
import type { OutputColumn, RasterInput } from "@anisofield/io";
import type * as pipeline from "@anisofield/pipeline";
import type { Lattice } from "@anisofield/simulate/grid";
import type { BoundaryInput, Rows } from "../input";
import type { WithDefaults } from "../plugins";

export type { Lattice, RasterInput };

export type PredictionFormat = "csv" | "geojson" | "geotiff" | "png";

export interface PredictOptions extends Omit<WithDefaults<pipeline.PredictOptions>, "exceed" | "clip"> {
  /** Rows in the user's coordinates, or sites in the fit's plane. Without it, the prediction is on a grid. */
  readonly at?: Rows | pipeline.PredictionSites;
  /** The columns of `at`, where they differ from the fit's, and further spellings of a missing cell. */
  readonly x?: string;
  readonly y?: string;
  readonly value?: string;
  readonly missing?: readonly string[];
  /** The side of a grid's cells, in km for longitude and latitude. By default about 1/200 of the longer side. */
  readonly cell?: number;
  /** For longitude and latitude, lays the grid in the fit's plane and not in degrees. */
  readonly plane?: boolean;
  /** Clips the points or the grid. A grid is otherwise clipped to the fit's boundary, or to the data's hull. */
  readonly boundary?: BoundaryInput;
  /** Covariates by name. They take the place of the columns of `at`. */
  readonly raster?: Readonly<Record<string, RasterInput>>;
  /** Thresholds, on the user's scale, for the probability that the surface lies above. */
  readonly exceed?: number | readonly number[];
  /** For a model in time: numbers or dates, as in the data. By default the points' own times, or else those of the fit. */
  readonly times?: number | string | readonly (number | string)[];
  readonly dateOrder?: DateOrder;
  /** Adds the range, the direction, sigma and the noise at each point. */
  readonly parameters?: boolean;
  /** The reference system of a fit that has none. It labels the output, and converts nothing of the fit. */
  readonly crs?: string;
  /** The results to write, by the names of their columns. By default all of them. */
  readonly layers?: readonly string[];
  /** Refuses at once what could not be written in this format afterwards. */
  readonly format?: PredictionFormat;
}

/** At the MAP. For data in degrees, the azimuth is from each point's true north. */
export type ParameterLayers = Readonly<Record<"range" | "ratio" | "azimuth" | "sigma" | "noise", Float64Array>>;

export interface PredictionTimes {
  /** The name of their column. */
  readonly name: string;
  /** The distinct times, earliest first: numbers, or dates in ISO 8601. */
  readonly values: readonly (number | string)[];
  /** For each entry of the prediction, the place of its time among `values`, or −1 if it has none. */
  readonly indices: Int32Array;
}

/**
 * The arrays have one entry for each row of `at`, or for each cell of the grid that is not clipped. In time, unless the
 * rows have times of their own, they have all of those entries for the first time, then for the second, and so on.
 */
export interface Prediction extends pipeline.Prediction {
  readonly frame: Frame;
  /** In the coordinates of the fit's data. */
  readonly points: Points;
  /** The columns of `at`, or else the coordinates. */
  readonly columns: readonly OutputColumn[];
  /** Null for scattered points. */
  readonly lattice: Lattice | null;
  /** Present for a model in time. */
  readonly times?: PredictionTimes;
  readonly thresholds: readonly number[];
  /** The results that `formatPrediction` writes. Absent for all of them. */
  readonly layers?: readonly string[];
  /** The transform that the results were brought back from. */
  readonly transform: pipeline.TransformName;
  /** True where a measurement counts positives among trials, so that its mean is not the probability in `mean`. */
  readonly trials?: boolean;
  /** Present where they were asked for. */
  readonly parameters?: ParameterLayers;
}

export interface Located extends Pick<Prediction, "points" | "columns" | "lattice" | "times"> {
  readonly sites: pipeline.PredictionSites;
  readonly checks: readonly Check[];
}

/** Where to predict, with the covariates there. */
export interface Places extends Located {
  readonly fieldOnly: boolean;
  readonly clip?: readonly Polygon[];
  /** The covariates whose rasters lack a value at some point, and the number of such points. */
  readonly holes: { readonly names: readonly string[]; readonly count: number };
  /** The times at which all of `sites` are predicted. The other members then have an entry for each site at each time. */
  readonly repeats?: readonly number[];
}
