import { ellipsePoints } from "@anisofield/anisotropy";
import type { Frame, Observations, Points } from "@anisofield/core";
import { frameTransform, reproject } from "@anisofield/io";
import { extent, parseMesh } from "@anisofield/mesh";
import { partsOf, responseOf, type ResponseScale } from "@anisofield/pipeline";
import type { Fit, Prediction } from "anisofield";
import type { Scene } from "../map/scene";

const PLANE: Frame = { x: "x", y: "y", unit: null, crs: null, projection: null };

/** Longitudes within 180° of one meridian, so that a region across the 180th stays whole. */
const unwrap = (degrees: Points, centre: number): Points =>
  degrees.map((value, k) => (k % 2 === 0 ? value - 360 * Math.round((value - centre) / 360) : value));

const stretchAt = (latitude: number): number => 1 / Math.max(Math.cos((latitude * Math.PI) / 180), 0.05);

type Observed = Pick<Scene, "values" | "subject" | "log" | "limits">;

function observed(
  { scale, mapped, toMapped }: ResponseScale,
  { values, columns }: Observations | Fit["data"],
): Observed {
  return { values: toMapped(values), subject: mapped, log: scale === "log", limits: columns?.censored };
}

export async function pointScene(observations: Observations, response: ResponseScale): Promise<Scene> {
  const { frame = PLANE, points: inPlane } = observations;
  const degrees = frame.projection !== null;
  const own = (await frameTransform(frame)).fromPlane(inPlane);
  const points = degrees ? unwrap(own, own[0]) : own;
  const box = extent(points);
  const stretch = degrees ? stretchAt((box.minY + box.maxY) / 2) : 1;
  return { axes: [frame.x, frame.y], box, stretch, points, ...observed(response, observations) };
}

/** The data, the mesh and the ellipse in the coordinates of a prediction's grid. */
export async function mapScene({ data, model, posterior, summary }: Fit, { lattice }: Prediction): Promise<Scene> {
  if (!lattice) throw new Error("A map needs a grid.");
  const { frame } = data;
  const { grid, cells, crs } = lattice;
  const box = {
    ...{ minX: grid.west, maxX: grid.west + grid.columns * grid.cellWidth },
    ...{ minY: grid.north - grid.rows * grid.cellHeight, maxY: grid.north },
  };
  // A table in projected coordinates may lie on a grid only in degrees.
  const conversion = crs !== null && frame.crs !== null && crs !== frame.crs ? { from: frame.crs, to: crs } : undefined;
  const degrees = frame.projection !== null || conversion !== undefined;
  const { fromPlane } = await frameTransform(frame);
  const place = async (inPlane: ArrayLike<number>): Promise<Points> => {
    const own = fromPlane(Float64Array.from(inPlane));
    const placed = conversion ? await reproject(own, conversion) : own;
    return degrees ? unwrap(placed, (box.minX + box.maxX) / 2) : placed;
  };

  const sites = new Int32Array(grid.columns * grid.rows).fill(-1);
  cells.forEach((cell, site) => cell >= 0 && (sites[cell] = site));
  const mesh = model.meshes.length > 0 ? parseMesh(model.meshes[0]) : undefined;
  const mode = Object.fromEntries(posterior.names.map((name, k) => [name, posterior.mode[k]]));
  const [{ shape }] = partsOf(summary);
  const { minX, minY, maxX, maxY } = extent(Float64Array.from(data.points));
  const lags = shape ? ellipsePoints(shape.at(mode), 180) : [];
  return {
    axes: conversion ? ["longitude", "latitude"] : [frame.x, frame.y],
    box,
    stretch: degrees ? stretchAt((box.minY + box.maxY) / 2) : 1,
    points: await place(data.points),
    ...observed(responseOf(summary, data.columns), data),
    raster: { grid, sites },
    mesh: mesh && { triangles: mesh.triangles, vertices: await place(mesh.vertices) },
    ellipse: await place(lags.flatMap(([x, y]) => [(minX + maxX) / 2 + x, (minY + maxY) / 2 + y])),
  };
}
