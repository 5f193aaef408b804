import { group, type OptionList } from "../declaration";
import { count, POSITIVE } from "../limits";
import { compareOptions, predictOptions, reportOptions } from "./analysis";
import { DIALECT, ofFit, PLUGINS, WORK } from "./fit";

const THRESHOLD = { accepts: Number.isFinite, wanted: "a number" };
const AREA = {
  accepts: (area: unknown) => ["number", "string"].includes(typeof area),
  wanted: "a number above 0, the name of a column, or auto",
};
const [OF_CELLS, OF_REGIONS] = [[{ name: "at" }], [{ name: "regions" }]];

// prettier-ignore
export const totalOptions = (): OptionList => ({
  call: "total",
  shares: [compareOptions, predictOptions, reportOptions],
  options: [
    ...group("Over cells", [
      { name: "at", type: "table", placeholder: "cells", help: "a file of the cells' centres, with the covariates", excludes: OF_REGIONS },
      {
        name: "area", type: "other", placeholder: "n|column", limit: AREA, needs: OF_CELLS,
        help: "the area of every cell, its column, or auto for cells on a regular grid",
      },
      { name: "by", type: "column", help: "give a total for each value of this column", needs: OF_CELLS },
    ]),
    ...group("Over polygons", [
      { name: "regions", type: "boundary", help: "polygons, as GeoJSON, a GeoPackage or a zipped shapefile" },
      {
        name: "name", type: "text", placeholder: "property", needs: OF_REGIONS,
        help: "give a total for each value of this property", default: "one total over all",
      },
      {
        name: "cell", type: "number", limit: POSITIVE, needs: OF_REGIONS,
        help: "the side of the cells that they are cut into, in km for degrees", default: "up to 20,000 cells",
      },
      ...ofFit({ name: "raster", help: "a covariate at the cells, as a GeoTIFF or an ASCII grid; may be repeated" }),
    ]),
    ...group("What", [
      { name: "times", type: "texts", placeholder: "a,b", help: "the times to sum at", default: "the cells' own, or the fit's" },
      { name: "change", type: "texts", placeholder: "a,b", help: "add the change from the first time to the second" },
      { name: "exceed", type: "numbers", placeholder: "n", limit: THRESHOLD, help: "add the area above; may be repeated" },
      { name: "below", type: "numbers", placeholder: "n", limit: THRESHOLD, help: "add the area below; may be repeated" },
      {
        name: "samples", type: "number", help: "joint draws of the surface, which give the intervals",
        default: "500 to 10,000", limit: count(40, 100_000),
      },
      {
        name: "draws", type: "number", help: "draws of the parameters to average over; below 8, the MAP alone",
        default: "up to 40", limit: count(1, 2000),
      },
    ]),
    ...ofFit(
      { name: "x", needs: OF_CELLS }, { name: "y", needs: OF_CELLS }, ...DIALECT,
      { name: "dateOrder", group: "Reading the table", needs: [], default: "as in the fit" },
    ),
    ...ofFit({ name: "seed", default: "the fit's" }, "threads", "solver", ...PLUGINS, ...WORK),
    ...group("Output", ofFit("json", { name: "out", placeholder: "file", help: "a .csv or .json file", default: "print the totals" })),
  ],
});
