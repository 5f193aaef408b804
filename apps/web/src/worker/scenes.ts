import { formatTime, type Frame, type Observations, type Points } from "@anisofield/core";
import { frameTransform, reproject } from "@anisofield/io";
import { extent, parseMesh, type Extent } from "@anisofield/mesh";
import { responseOf, type ResponseScale } from "@anisofield/pipeline";
import type { Fit, Prediction } from "anisofield";
import type { Scene } from "../map/scene";
import { ellipsesOf } from "./ellipses";
import { landAround } from "./land";

const PLANE: Frame = { x: "x", y: "y", unit: null, crs: null, projection: null };

/** Longitudes within 180° of one meridian, so that a region across the 180th stays whole. */
const unwrap = (degrees: Points, centre: number): Points =>
  degrees.map((value, k) => (k % 2 === 0 ? value - 360 * Math.round((value - centre) / 360) : value));

type Window = Pick<Scene, "box" | "degrees" | "stretch" | "land">;

async function windowOf(box: Extent, degrees: boolean): Promise<Window> {
  if (!degrees) return { box, degrees, stretch: 1 };
  const stretch = 1 / Math.max(Math.cos(((box.minY + box.maxY) / 2) * (Math.PI / 180)), 0.05);
  return { box, degrees, stretch, land: await landAround(box) };
}

const observed = (
  { toMapped }: ResponseScale,
  { values, columns }: Observations | Fit["data"],
): Pick<Scene, "values" | "limits"> => ({ values: toMapped(values), limits: columns?.censored });

export async function pointScene(observations: Observations, response: ResponseScale): Promise<Scene> {
  const { frame = PLANE, points: inPlane } = observations;
  const degrees = frame.projection !== null;
  const own = (await frameTransform(frame)).fromPlane(inPlane);
  const points = degrees ? unwrap(own, own[0]) : own;
  const window = await windowOf(extent(points), degrees);
  return { axes: [frame.x, frame.y], ...window, points, ...observed(response, observations) };
}

/** The data, the mesh and the ellipses in the coordinates of a prediction's grid. */
export async function mapScene(fit: Fit, { lattice, times }: Prediction): Promise<Scene> {
  const { data, model, summary } = fit;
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

  const sites = (times?.values ?? [null]).map(() => new Int32Array(grid.columns * grid.rows).fill(-1));
  cells.forEach((cell, site) => {
    const time = times?.indices[site] ?? 0;
    if (cell >= 0 && time >= 0) sites[time][cell] = site;
  });
  const shown = times?.values.map(String) ?? [];
  const mesh = model.meshes.length > 0 ? parseMesh(model.meshes[0]) : undefined;
  const { rings, ...ellipses } = ellipsesOf(fit);
  const placed = await Promise.all(rings.map(async (ring) => ({ ...ring, points: await place(ring.points) })));
  return {
    axes: conversion ? ["longitude", "latitude"] : [frame.x, frame.y],
    ...(await windowOf(box, degrees)),
    points: await place(data.points),
    ...observed(responseOf(summary, data.columns), data),
    raster: { grid, sites },
    mesh: mesh && { triangles: mesh.triangles, vertices: await place(mesh.vertices) },
    times: times && Int32Array.from(data.columns?.time ?? [], (time) => shown.indexOf(formatTime(time, data.time))),
    ellipses: { ...ellipses, rings: placed },
  };
}
