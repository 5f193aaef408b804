import type { DateOrder, Sites } from "@anisofield/core";
import type * as pipeline from "@anisofield/pipeline";
import type { BoundaryInput, Rows } from "../input";
import type { WithDefaults } from "../plugins";
import type { PredictOptions } from "../predict/types";

export interface TotalOptions
  extends
    Omit<WithDefaults<pipeline.TotalOptions>, "times" | "change" | "exceed" | "below">,
    Pick<PredictOptions, "x" | "y" | "missing" | "raster"> {
  /** Cells as rows in the user's coordinates, or as sites in the fit's plane. */
  readonly at?: Rows | Sites;
  /** The area of every cell, the name of its column, or "auto" for that of the cells of a regular grid. */
  readonly area?: number | string;
  /** The column that names each cell's region. */
  readonly by?: string;
  /** Polygons, in place of `at`. */
  readonly regions?: BoundaryInput;
  /** The property that names each polygon's region. Without it they are one region. */
  readonly name?: string;
  /** The side of the cells that the polygons are cut into, in km for longitude and latitude. */
  readonly cell?: number;
  /** Numbers or dates, as in the data. By default the cells' own times, or else those of the fit. */
  readonly times?: number | string | readonly (number | string)[];
  /** Two times, for the change from the first to the second. */
  readonly change?: string | readonly (number | string)[];
  readonly dateOrder?: DateOrder;
  /** Thresholds, on the user's scale, for the area where the surface lies above or below. */
  readonly exceed?: number | readonly number[];
  readonly below?: number | readonly number[];
}
