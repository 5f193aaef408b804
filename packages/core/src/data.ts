import type { Check } from "./check";
import type { TimeAxis } from "./time";

/** Points in the plane, interleaved: x0, y0, x1, y1, … */
export type Points = Float64Array;

/** Numbers for each point besides its coordinates, by name: a time, say. They are no part of the design. */
export type Columns = Readonly<Record<string, Float64Array>>;

export interface Mesh {
  readonly vertices: Points;
  /** Three vertex indices a triangle, counter-clockwise. */
  readonly triangles: Int32Array;
  /** Warnings about the options of the call that built it. Absent if there are none. */
  readonly checks?: readonly Check[];
}

/** An outer ring and then its holes, as in GeoJSON. A ring need not repeat its first point. */
export type Polygon = readonly (readonly (readonly [number, number])[])[];

/** A column of the design. A missing cell is NaN or null. */
export type Covariate =
  | { readonly kind: "number"; readonly name: string; readonly values: Float64Array }
  | { readonly kind: "factor"; readonly name: string; readonly values: readonly (string | null)[] };

/** How the user's coordinates relate to the plane in which the model lives. */
export interface Frame {
  /** The names of the coordinate columns. */
  readonly x: string;
  readonly y: string;
  /** The unit of length in the plane, where it is known. */
  readonly unit: string | null;
  /** The reference system of the user's coordinates, where it is known. */
  readonly crs: string | null;
  /** For longitude and latitude, the PROJ string of the plane. Null when the coordinates are the plane's. */
  readonly projection: string | null;
}

/** Places in the model's plane, with their covariates. A missing coordinate is NaN. */
export interface Sites {
  readonly points: Points;
  readonly covariates?: readonly Covariate[];
  /** For the fields that read them. */
  readonly columns?: Columns;
  /** For messages: the name of the file, and each site's row in it as an editor numbers them. */
  readonly source?: string;
  readonly rows?: ArrayLike<number>;
}

/** Measurements with no missing cell. */
export interface Observations extends Sites {
  readonly values: Float64Array;
  readonly valueName?: string;
  readonly frame?: Frame;
  /** How `columns.time` was read. Without it the times are plain numbers. */
  readonly time?: TimeAxis;
  /** Unused columns with few distinct values, so that a check can name one that explains what it finds. */
  readonly labels?: readonly { readonly name: string; readonly values: ArrayLike<unknown> }[];
  /** Rows that were left out for a missing cell. */
  readonly dropped?: number;
  /** What reading them brought to light. */
  readonly checks?: readonly Check[];
}
