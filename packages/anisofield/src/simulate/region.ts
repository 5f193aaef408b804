import type { Check, Frame, Mesh, Points, Polygon, Random } from "@anisofield/core";
import { frameTransform, tableColumns, toLocations, toSites, type OutputColumn, type Table } from "@anisofield/io";
import { convexHull, createInsideTest, extent, type Extent } from "@anisofield/mesh";
import { coordinateColumns } from "../columns";
import { frameOfCrs, toPolygons, toTable } from "../input";
import { layGrid } from "../predict/grid";
import type { Lattice } from "../predict/types";
import { refuse } from "./options";
import type { SimulateOptions } from "./types";
import { EXAMPLE_DOMAIN, varyingTable } from "./varying";

const DEFAULT_DOMAIN = [0, 0, 100, 100];
const PLANE: Frame = { x: "x", y: "y", unit: null, crs: null, projection: null };
/** Around a table's points, as a share of their spread. */
const MARGIN = 0.03;
const PIECES_PER_SIDE = 16;

/** Where the field is wanted. All points are in the plane. */
export interface Region {
  readonly frame: Frame;
  readonly polygons: readonly Polygon[];
  readonly lattice: Lattice;
  readonly cells: Points;
  /** Of those cells. */
  readonly area: number;
  /** Of the observations. A missing coordinate is NaN. */
  readonly sites: Points;
  readonly columns: readonly OutputColumn[];
  /** The point of `covarianceWith`, or none. */
  readonly anchor: Points;
  /** The convex hull of all of those, and the box around it. */
  readonly hull: Points;
  readonly box: Extent;
  readonly checks: readonly Check[];
}

export const pairs = (points: Points): (readonly [number, number])[] =>
  Array.from({ length: points.length / 2 }, (_, i) => [points[2 * i], points[2 * i + 1]]);

export function joinPoints(...lists: Points[]): Points {
  const joined = new Float64Array(lists.reduce((total, list) => total + list.length, 0));
  lists.reduce((at, list) => (joined.set(list, at), at + list.length), 0);
  return joined;
}

export const completePoints = (points: Points): Points =>
  points.filter((value, k) => Number.isFinite(value + points[k ^ 1]));

/** A rectangle's outline in `pieces` a side, since a side that is straight in degrees bends in the plane. */
function outline([west, south, east, north]: readonly number[], pieces = 1): Points {
  const corners = [west, south, east, south, east, north, west, north];
  return new Float64Array(8 * pieces).map((_, k) => {
    const from = 2 * Math.floor((k >> 1) / pieces) + (k & 1);
    return corners[from] + (((k >> 1) % pieces) / pieces) * (corners[(from + 2) % 8] - corners[from]);
  });
}

function boxAround(points: Points, margin: number): Points {
  const { minX, minY, maxX, maxY } = extent(points);
  const size = Math.max(maxX - minX, maxY - minY);
  if (!(size > 0)) refuse("The points span no region.", "Give --domain WEST,SOUTH,EAST,NORTH.", "one-place");
  return outline([minX - margin * size, minY - margin * size, maxX + margin * size, maxY + margin * size]);
}

/** A table decides the plane, as it would in a fit. Otherwise the region's own corners do. */
async function chooseFrame(options: SimulateOptions, at?: Table, varying?: Table): Promise<Frame> {
  const { crs, domain, boundary } = options;
  const table = at ?? varying;
  if (table) return (await toLocations(table, options)).frame;
  if (crs === undefined) return PLANE;
  // Only degrees need the corners; a boundary may be in another system than a projected `crs`.
  const probe = await frameOfCrs(crs);
  if (probe.projection === null) return probe;
  const written = (await toPolygons(boundary))?.flat(3);
  if (!written && !domain) refuse(`${crs} is in degrees, and the region is not given.`, "Add --domain or --boundary.");
  const frame = await frameOfCrs(crs, domain ? outline(domain) : convexHull(Float64Array.from(written ?? [])));
  return { ...frame, x: "lon", y: "lat" };
}

/** Uniform in the region, by rejection from its box. */
function scatter(count: number, polygons: readonly Polygon[], random: Random): Points {
  const inside = createInsideTest(polygons);
  const { minX, minY, maxX, maxY } = extent(Float64Array.from(polygons.flat(3)));
  const points = new Float64Array(2 * count);
  for (let found = 0, tries = 0; found < count; tries++) {
    if (tries > 1e6 + 1000 * found) {
      refuse("The boundary fills too little of its box to place points in.", "Give the points with --at.", "no-sites");
    }
    const [x, y] = [minX + random.uniform() * (maxX - minX), minY + random.uniform() * (maxY - minY)];
    if (inside(x, y)) points.set([x, y], 2 * found++);
  }
  return points;
}

/** The FFT knows the field at the cells' centres alone, so its random points are among them, each once while they last. */
function pickCells(count: number, cells: Points, random: Random): Points {
  const order = new Int32Array(cells.length / 2).map((_, i) => i);
  const points = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    const next = i % order.length;
    const other = next + Math.floor(random.uniform() * (order.length - next));
    [order[next], order[other]] = [order[other], order[next]];
    points.set(cells.subarray(2 * order[next], 2 * order[next] + 2), 2 * i);
  }
  return points;
}

export async function findRegion(
  options: SimulateOptions,
  { method, mesh, random }: { method: "fem" | "fft"; mesh?: Mesh; random: Random },
): Promise<Region> {
  const { x, y, missing, points: count = 0 } = options;
  if (typeof options.at === "string") {
    refuse(
      "The points must be a table or an array of rows.",
      'To give a path, import from "anisofield/node".',
      "invalid-data",
    );
  }
  const [table, varying] = [options.at && toTable(options.at), varyingTable(options)];
  const frame = await chooseFrame(options, table, varying);
  const { toPlane, fromPlane } = await frameTransform(frame);
  const given = table && (await toSites(table, { frame, x, y, missing }));
  const checks = [...(given?.checks ?? [])];
  if (given && completePoints(given.points).length === 0) {
    refuse(`No row of ${table.source} has both coordinates.`, "Fill in the missing cells.", "no-sites");
  }

  async function rectangle(): Promise<Points> {
    const domain = options.domain ?? (typeof options.varying === "string" ? EXAMPLE_DOMAIN : undefined);
    if (domain) return frame.projection === null ? outline(domain) : toPlane(outline(domain, PIECES_PER_SIDE));
    const known = varying && (await toSites(varying, { frame, missing })).points;
    if (given) return boxAround(completePoints(joinPoints(given.points, known ?? new Float64Array(0))), MARGIN);
    if (known) return boxAround(completePoints(known), 0);
    return mesh ? boxAround(mesh.vertices, 0) : outline(DEFAULT_DOMAIN);
  }
  const polygons = (await toPolygons(options.boundary, frame)) ?? [[pairs(await rectangle())]];
  const corners = Float64Array.from(polygons.flat(3));
  const anchor = toPlane(Float64Array.from(options.covarianceWith ?? []));
  if (![corners, anchor].every((points) => points.every(Number.isFinite))) {
    refuse(
      "The region or the point of --covariance-with has no place in the plane.",
      "Give them in the coordinates of the tables.",
    );
  }
  const { lattice, points: cells } = await layGrid(frame, polygons, { cell: options.cell, plane: true });
  const sites =
    given?.points ?? (method === "fft" ? pickCells(count, cells, random) : scatter(count, polygons, random));
  const columns = table ? tableColumns(table) : coordinateColumns(frame, fromPlane(sites));

  if (frame.projection !== null) {
    const message =
      "Longitude and latitude are projected stereographically. The grid lies in that plane, and lengths are in km.";
    checks.push({ code: "projection", severity: "note", message, remedy: "" });
  } else if (
    options.boundary &&
    options.crs === undefined &&
    corners.every((value, k) => Math.abs(value) <= (k % 2 ? 90 : 360))
  ) {
    const message = "The boundary's coordinates are taken as planar.";
    checks.push({ code: "projection", severity: "note", message, remedy: "If they are degrees, add --crs EPSG:4326." });
  }
  const hull = convexHull(joinPoints(corners, completePoints(sites), anchor));
  const area = lattice.cells.length * lattice.grid.cellWidth ** 2;
  return { frame, polygons, lattice, cells, area, sites, columns, anchor, hull, box: extent(hull), checks };
}
