import { ellipse, whiten, type Ellipse, type Geometry, type Vector2 } from "@anisofield/anisotropy";
import { isInputError, option, say, type Mesh, type Points } from "@anisofield/core";
import { buildMesh, convexHull, diameter, extent } from "@anisofield/mesh";
import { formatNumber } from "@anisofield/pipeline";
import { MOST_VERTICES } from "./options";
import { refuse } from "./refuse";
import { completePoints, joinPoints, pairs, type Region } from "./region";
import type { SimulateOptions } from "./types";
import { clampTo } from "./varying";

export type GeometryAt = (x: number, y: number) => Geometry;

/** The variance is then within about 1% of the formula's. */
const EDGES_PER_RANGE = 16;
/** A range that varies is resolved along its short axis, in all directions. */
const EDGES_PER_SHORT_RANGE = 10;
/** Even triangles are slivers to an anisotropic field: it loses about 0.13 ratio / (edges to the short range) of its variance. */
export const EDGES_PER_RATIO = 2;
const EXTENSION_IN_RANGES = 1.5;
const BUDGET = 200_000;
/**
 * The growth of edges with the distance from the region. A point feels the mesh far along its long axis, and needs
 * its short range resolved there, so the growth falls with the ratio for as long as that is affordable.
 */
const growth = (ratio: number): number => Math.min(Math.max(0.6 / ratio, 0.06), 0.3);
/** The mesher takes no edge below a millionth of the whole. */
export const MOST_EXTENSION_IN_EDGES = 1e5;
const PROBES_PER_SIDE = 50;

/** Some of the cells and sites, evenly and with the outermost among them, at which a mesh is planned and judged. */
export function probesOf({ cells, sites, anchor }: Region): Points {
  const some = (points: Points): Points => {
    const count = points.length / 2;
    const taken = Math.min(count, PROBES_PER_SIDE ** 2);
    // Steps of the golden ratio do not fall into a grid's columns.
    const index = (i: number): number => (taken === count ? i : Math.floor(count * ((i * 0.6180339887498949) % 1)));
    const picked = new Float64Array(2 * taken).map((_, k) => points[2 * index(k >> 1) + (k & 1)]);
    return taken === count ? picked : joinPoints(picked, convexHull(points));
  };
  return joinPoints(some(cells), some(completePoints(sites)), anchor);
}

/** With no length given, a stationary field's mesh is stretched along its long axis, and a varying one's is graded. */
export function buildSimulationMesh(
  region: Region,
  { at, varies, probes }: { at: GeometryAt; varies: boolean; probes: Points },
  options: SimulateOptions,
): Mesh {
  const { hull, box, lattice, area } = region;
  const { minAngle, maxVertices = MOST_VERTICES } = options;
  const stretched = !varies && (options.maxEdge ?? options.outerEdge ?? options.extension) === undefined;
  const v: Vector2 = stretched ? at(0, 0).v : [0, 0];
  const axesAt = (x: number, y: number): Ellipse => ellipse(stretched ? { ...at(x, y), v: [0, 0] } : at(x, y));
  const axes = pairs(probes).map(([x, y]) => axesAt(x, y));
  const into = (points: Points): Points =>
    whiten(
      points.map((value, k) => value - hull[k % 2]),
      v,
    );
  const size = diameter(into(hull));

  // A picture should not show the triangles, however long the range.
  const longest = Math.min(Math.max(2 * lattice.grid.cellWidth, Math.sqrt(area) / 200), size / 8);
  // No affordable mesh meets the ratios of the two examples.
  const perRatio = typeof options.varying === "string" ? 0 : EDGES_PER_RATIO;
  const wanted = ({ minor, ratio }: Ellipse): number =>
    Math.min(minor / Math.max(varies ? EDGES_PER_SHORT_RANGE : EDGES_PER_RANGE, perRatio * ratio), longest);
  const density = axes.reduce((sum, local) => sum + wanted(local) ** -2, 0) / axes.length;
  const coarsening = Math.max(Math.sqrt(((varies ? 2.5 : 1.5) * area * density) / (options.maxVertices ?? BUDGET)), 1);
  const widest = axes.reduce((most, local) => Math.max(most, wanted(local)), 0);
  const reach = axes.reduce((most, { major }) => Math.max(most, major), 0);
  const edgeAt = (x: number, y: number, factor: number): number => {
    const [east, north] = clampTo(box, x + hull[0], y + hull[1]);
    const local = axesAt(east, north);
    const distance = Math.hypot(x + hull[0] - east, y + hull[1] - north);
    return (options.maxEdge ?? factor * wanted(local)) + growth(local.ratio) * distance;
  };

  const boundary = region.polygons.map((rings) => rings.map((ring) => pairs(into(Float64Array.from(ring.flat())))));
  const points = into(joinPoints(completePoints(region.sites), region.anchor));
  for (let factor = coarsening, tries = 0; ; factor *= 1.3, tries++) {
    const { maxEdge = factor * widest } = options;
    const {
      extension = Math.min(Math.max(EXTENSION_IN_RANGES * reach, 2 * maxEdge), MOST_EXTENSION_IN_EDGES * maxEdge),
    } = options;
    const { outerEdge = Math.max(maxEdge, Math.min(extension, reach) / 5) } = options;
    const uniform = stretched || (options.maxEdge !== undefined && options.outerEdge !== undefined);
    const graded = uniform ? undefined : (x: number, y: number) => edgeAt(x, y, factor);
    try {
      const mesh = buildMesh({
        boundary,
        points,
        maxEdge,
        extension,
        outerEdge,
        minAngle,
        maxVertices,
        edgeAt: graded,
      });
      return { ...mesh, vertices: whiten(mesh.vertices, [-v[0], -v[1]]).map((value, k) => value + hull[k % 2]) };
    } catch (error) {
      if (!isInputError(error) || error.code !== "too-large") throw error;
      if (options.maxEdge === undefined && tries < 8) continue;
      const { minX, minY, maxX, maxY } = extent(hull);
      const least = Math.sqrt((2 * (maxX - minX + 2 * extension) * (maxY - minY + 2 * extension)) / maxVertices);
      const edge =
        options.outerEdge === undefined ? Math.max(Math.sqrt((2 * area) / maxVertices), 1.3 * maxEdge) : least;
      const value = formatNumber(edge, 2);
      const larger =
        options.outerEdge === undefined
          ? option("maxEdge", value)
          : say`${option("maxEdge")} and ${option("outerEdge", value)}`;
      const otherwise = varies ? "" : say`, or use ${option("method", "fft")}`;
      const problem = `The mesh would pass the limit of ${maxVertices.toLocaleString("en")} vertices.`;
      refuse(problem, say`Give ${larger} or more${otherwise}.`, "too-large");
    }
  }
}
