import { option, say, type Frame, type Points, type Polygon, type Random } from "@anisofield/core";
import { frameTransform, toSites } from "@anisofield/io";
import { convexHull, createInsideTest, extent, type Extent } from "@anisofield/mesh";
import { coverRegion, type Lattice } from "./grid";
import { refuse } from "./refuse";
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
  /** The point of `covarianceWith`, or none. */
  readonly anchor: Points;
  /** The convex hull of all of those, and the box around it. */
  readonly hull: Points;
  readonly box: Extent;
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
  if (!(size > 0))
    refuse("The points span no region.", say`Give ${option("domain", "WEST,SOUTH,EAST,NORTH")}.`, "one-place");
  return outline([minX - margin * size, minY - margin * size, maxX + margin * size, maxY + margin * size]);
}

/** Uniform in the region, by rejection from its box. */
function scatter(count: number, polygons: readonly Polygon[], random: Random): Points {
  const inside = createInsideTest(polygons);
  const { minX, minY, maxX, maxY } = extent(Float64Array.from(polygons.flat(3)));
  const points = new Float64Array(2 * count);
  for (let found = 0, tries = 0; found < count; tries++) {
    if (tries > 1e6 + 1000 * found) {
      refuse(
        "The boundary fills too little of its box to place points in.",
        say`Give the points with ${option("at")}.`,
        "no-sites",
      );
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
  { method, random }: { method: "fem" | "fft"; random: Random },
): Promise<Region> {
  const { frame = PLANE, at: given, mesh, missing, points: count = 0 } = options;
  if (given !== undefined && !(given instanceof Float64Array && given.length % 2 === 0)) {
    refuse(
      say`The points of ${option("at")} are not pairs of coordinates.`,
      "Give a Float64Array of x, y, x, y, …",
      "invalid-data",
    );
  }
  const varying = varyingTable(options);
  const { toPlane } = await frameTransform(frame);

  async function rectangle(): Promise<Points> {
    const domain = options.domain ?? (typeof options.varying === "string" ? EXAMPLE_DOMAIN : undefined);
    if (domain) return frame.projection === null ? outline(domain) : toPlane(outline(domain, PIECES_PER_SIDE));
    const known = varying && (await toSites(varying, { frame, missing })).points;
    if (given) return boxAround(completePoints(joinPoints(given, known ?? new Float64Array(0))), MARGIN);
    if (known) return boxAround(completePoints(known), 0);
    return mesh ? boxAround(mesh.vertices, 0) : outline(DEFAULT_DOMAIN);
  }
  const polygons = options.boundary ?? [[pairs(await rectangle())]];
  const corners = Float64Array.from(polygons.flat(3));
  const anchor = toPlane(Float64Array.from(options.covarianceWith ?? []));
  if (![corners, anchor].every((points) => points.every(Number.isFinite))) {
    refuse(
      say`The region or the point of ${option("covarianceWith")} has no place in the plane.`,
      "Give them in the coordinates of the tables.",
    );
  }
  const { lattice, points: cells } = coverRegion(frame, polygons, { cell: options.cell });
  const sites = given ?? (method === "fft" ? pickCells(count, cells, random) : scatter(count, polygons, random));
  const hull = convexHull(joinPoints(corners, completePoints(sites), anchor));
  const area = lattice.cells.length * lattice.grid.cellWidth ** 2;
  return { frame, polygons, lattice, cells, area, sites, anchor, hull, box: extent(hull) };
}
