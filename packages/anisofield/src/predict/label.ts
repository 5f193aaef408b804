import { createCheck, InputError, isInputError, option, say, type Check } from "@anisofield/core";
import { frameTransform } from "@anisofield/io";
import type { Fit } from "@anisofield/pipeline";
import { frameOfCrs } from "../input";
import type { PredictOptions } from "./types";

/** The fit, with `crs` as the reference system of its data if it had none. Nothing is converted. */
export async function labelFit(fit: Fit, { crs, format }: PredictOptions): Promise<{ fit: Fit; checks: Check[] }> {
  const { frame } = fit.data;
  if (crs === undefined || crs === frame.crs) {
    return {
      fit,
      checks: frame.crs === null && (format === "geotiff" || format === "geojson") ? [unlabelled(format)] : [],
    };
  }
  const points = (await frameTransform(frame)).fromPlane(Float64Array.from(fit.data.points));
  const stated = await frameOfCrs(crs, points).catch((error: unknown) => {
    if (!isInputError(error) || error.code !== "invalid-degrees") throw error;
    return undefined;
  });
  if (frame.crs !== null) {
    if (stated?.crs === frame.crs) return { fit, checks: [] };
    throw new InputError({
      code: "crs-mismatch",
      problem: say`The fit is in ${frame.crs.slice(0, 60)}, and ${option("crs")} only labels a fit that has no reference system.`,
      remedy: "Leave it out. To convert the output, use gdalwarp or ogr2ogr.",
    });
  }
  if (!stated) {
    throw new InputError({
      code: "crs-mismatch",
      problem: say`${option("crs")} names a system in degrees, but the fit's coordinates are too large for degrees.`,
      remedy: "Give the system that the data's coordinates are in.",
    });
  }
  const checks = stated.projection === null ? [] : [degreesAsPlane(crs)];
  return { fit: { ...fit, data: { ...fit.data, frame: { ...frame, crs: stated.crs } } }, checks };
}

function unlabelled(format: "geotiff" | "geojson"): Check {
  const consequence =
    format === "geotiff"
      ? "a GIS will not know where the GeoTIFF belongs"
      : "the GeoJSON holds the data's coordinates, which most programs will take for longitude and latitude";
  const remedy = say`If the coordinates have one, name it with ${option("crs")}.`;
  return createCheck("note", "no-crs", `The fit has no reference system, so ${consequence}.`, remedy);
}

function degreesAsPlane(crs: string): Check {
  const message = "The fit took degrees as lengths on a plane, which distorts its range and its anisotropy.";
  return createCheck("warning", "coordinates", message, say`Fit again with ${option("crs", crs)}.`);
}
