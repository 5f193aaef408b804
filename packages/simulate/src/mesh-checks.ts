import { ellipse, whiten } from "@anisofield/anisotropy";
import { createCheck, option, say, type Check, type Mesh, type Points } from "@anisofield/core";
import { meshBoundary, type Locator } from "@anisofield/mesh";
import { formatNumber } from "@anisofield/pipeline";
import { EDGES_PER_RATIO, MOST_EXTENSION_IN_EDGES, type GeometryAt } from "./meshing";
import { MOST_VERTICES } from "./options";
import { pairs } from "./region";
import { judge } from "./source";
import type { SimulateOptions } from "./types";

// The same limits as a fit's.
const LEAST_EDGES_PER_RANGE = 5;
const LEAST_CLEARANCE = 0.75;
// A point also feels the mesh a quarter of a range along its long axis, which may be past the region.
const LEAST_EDGES_FARTHER = 2;
// A triangle's elongation over the edges to a range. At this, the variance is about a tenth too low.
const MOST_STIFFNESS = 0.8;
/** The share of the probes that may pass it, since any mesh has some ill-shaped triangles. */
const STIFF_SHARE = 0.2;
const ADVISED_EDGES_PER_RANGE = 8;

/** Edges and the distance to the outline are measured at each probe, in ranges of the field there. */
export function checkMesh(
  mesh: Mesh,
  {
    at,
    varies,
    probes,
    locator,
    area,
  }: { at: GeometryAt; varies: boolean; probes: Points; locator: Locator; area: number },
  options: SimulateOptions,
): Check[] {
  const { vertices } = mesh;
  const outline = meshBoundary(mesh);
  let [edges, farther, clearance, minor, major] = [Infinity, Infinity, Infinity, Infinity, 0];
  let [edge, inside, stiff] = [Infinity, 0, 0];
  pairs(probes).forEach(([x, y]) => {
    const local = at(x, y);
    const axes = ellipse(local);
    const [dx, dy] = [Math.cos(axes.angle), Math.sin(axes.angle)].map((part) => (part * axes.major) / 4);
    const { rowStarts, columns } = locator.project(Float64Array.of(x, y, x + dx, y + dy, x - dx, y - dy));
    if (rowStarts[1] === 0) return;
    const [xx, xy, , yy] = whiten(Float64Array.of(1, 0, 0, 1), local.v).map((entry) => entry / local.range);
    const east = (j: number): number => xx * (vertices[2 * j] - x) + xy * (vertices[2 * j + 1] - y);
    const north = (j: number): number => xy * (vertices[2 * j] - x) + yy * (vertices[2 * j + 1] - y);
    columns.subarray(0, rowStarts[3]).forEach((a, k) => {
      const b = columns[k % 3 === 2 ? k - 2 : k + 1];
      const perRange = 1 / Math.hypot(east(a) - east(b), north(a) - north(b));
      if (k < 3) edges = Math.min(edges, perRange);
      else farther = Math.min(farther, perRange);
    });
    const [i, j, k] = columns;
    const longest = Math.max(
      ...[
        [i, j],
        [j, k],
        [k, i],
      ].map(([a, b]) => Math.hypot(east(a) - east(b), north(a) - north(b))),
    );
    const doubleArea = Math.abs(
      (east(j) - east(i)) * (north(k) - north(i)) - (east(k) - east(i)) * (north(j) - north(i)),
    );
    inside++;
    if (((Math.sqrt(3) / 2) * longest ** 3) / doubleArea > MOST_STIFFNESS) stiff++;
    edge = Math.min(edge, axes.minor / Math.max(ADVISED_EDGES_PER_RANGE, EDGES_PER_RATIO * axes.ratio));
    for (let e = 0; e < outline.length; e += 2) {
      const [a, b] = [outline[e], outline[e + 1]];
      clearance = Math.min(clearance, distanceToSegment(east(a), north(a), east(b), north(b)));
    }
    [minor, major] = [Math.min(minor, axes.minor), Math.max(major, axes.major)];
  });

  const build = options.mesh ? say`Leave out ${option("mesh")}, or build it with` : "Give";
  const otherwise = varies ? "" : say`; ${option("method", "fft")} needs no mesh`;
  const resolved = edges >= LEAST_EDGES_PER_RANGE;
  const fine = resolved && stiff <= STIFF_SHARE * inside;
  const fault = resolved
    ? `The mesh is too coarse for so large a ratio: in ${Math.round((100 * stiff) / inside)}% of the region, the variance is about a tenth too low or worse.`
    : `The mesh is too coarse: a range spans as few as ${formatNumber(edges, 2)} edges, so the covariance is not the model's.`;
  const finer =
    (1.3 * area) / edge ** 2 < MOST_VERTICES
      ? say`${build} ${option("maxEdge", formatNumber(edge, 2))}${otherwise}.`
      : say`It takes ${option("maxEdge", formatNumber(edge, 2))}, which passes the limit on vertices unless the ${option("domain")} is smaller${otherwise}.`;
  // Both lengths are in ranges here.
  const wider =
    1.5 * edges < MOST_EXTENSION_IN_EDGES
      ? say`${build} ${option("extension", formatNumber(1.5 * major, 2))}${otherwise}.`
      : say`Give a shorter ${option("range")} or a larger ${option("maxEdge")}, since no mesh spans both scales${otherwise}.`;
  const finding = `A range spans at least ${formatNumber(edges, 2)} edges of the mesh.`;
  const reach = `${formatNumber(Number(clearance.toFixed(3)), 2)} ranges past the region`;
  const outer = createCheck(
    "warning",
    "mesh-outer",
    "The mesh past the region is too coarse for so large a ratio, which lowers the variance where a long axis leads out of it.",
    say`${build} ${option("outerEdge", formatNumber(minor / 3, 2))} or, if that takes too many vertices, a ${option("domain")} well past what you need${otherwise}.`,
  );
  return [
    ...(fine && farther < LEAST_EDGES_FARTHER ? [outer] : []),
    judge("mesh-coarse", fine, finding, fault, finer),
    judge(
      "mesh-boundary",
      clearance >= LEAST_CLEARANCE,
      `The mesh reaches ${reach}.`,
      `The mesh reaches only ${reach}, and its outline inflates the variance nearby.`,
      wider,
    ),
  ];
}

/** From the origin. */
function distanceToSegment(x0: number, y0: number, x1: number, y1: number): number {
  const dx = x1 - x0;
  const dy = y1 - y0;
  const t = Math.min(Math.max(-(x0 * dx + y0 * dy) / (dx * dx + dy * dy), 0), 1);
  return Math.sqrt((x0 + t * dx) ** 2 + (y0 + t * dy) ** 2);
}
