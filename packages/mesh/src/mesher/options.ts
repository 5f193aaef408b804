import { InputError, option, say, type Phrase, type Points, type Polygon } from "@anisofield/core";
import { diameter } from "../geometry";

const DEFAULT_MIN_ANGLE = 25;
const DEFAULT_MAX_VERTICES = 2_000_000;
/** Above this angle Delaunay refinement need not end. */
const LARGEST_MIN_ANGLE = 30;

export interface BuildMeshOptions {
  /** Locations to cover. They are not vertices, unless `includePoints` is set. */
  readonly points?: Points;
  readonly includePoints?: boolean;
  /** Included points closer than this share a vertex. By default a fifth of the edge length there. */
  readonly cutoff?: number;
  /** Vertices to keep exactly. Repeats aside, they are the mesh's first vertices, in order. */
  readonly seeds?: Points;
  /** The inner region, joined with patches over any points outside it. By default the points' hull. */
  readonly boundary?: readonly Polygon[];
  readonly hull?: "convex" | "concave";
  /** The longest edge in the inner region. */
  readonly maxEdge: number;
  /** The longest edge anywhere. By default twice `maxEdge` or half the extension, whichever is more. */
  readonly outerEdge?: number;
  /** The least width of the band around the inner region. By default a fifth of the diameter. */
  readonly extension?: number;
  /** A further limit on the edges of a triangle, taken at its centroid. It should vary gradually. */
  readonly edgeAt?: (x: number, y: number) => number;
  /** In degrees, at most 30; by default 25. */
  readonly minAngle?: number;
  /** By default 2,000,000. */
  readonly maxVertices?: number;
}

export interface Settings extends Required<Omit<BuildMeshOptions, "boundary" | "cutoff" | "edgeAt">> {
  readonly polygons: readonly (readonly Points[])[];
  /** All the polygons' corners. */
  readonly corners: Points;
  readonly cutoff?: number;
  readonly edgeAt?: (x: number, y: number) => number;
}

export function joinPoints(lists: readonly Points[]): Points {
  const joined = new Float64Array(lists.reduce((sum, list) => sum + list.length, 0));
  let filled = 0;
  for (const list of lists) {
    joined.set(list, filled);
    filled += list.length;
  }
  return joined;
}

export function refuse(problem: string | Phrase, remedy: string | Phrase): never {
  throw new InputError({ code: "invalid-option", problem, remedy });
}

export function resolveOptions(options: BuildMeshOptions): Settings {
  const { points = new Float64Array(0), seeds = new Float64Array(0), boundary = [], hull = "convex" } = options;
  const { maxEdge, cutoff, minAngle = DEFAULT_MIN_ANGLE, maxVertices = DEFAULT_MAX_VERTICES } = options;
  const polygons = boundary.map((rings) => rings.map((ring) => Float64Array.from(ring.flatMap(([x, y]) => [x, y]))));
  const corners = joinPoints(polygons.flat());
  for (const [name, list] of Object.entries({ points, seeds, boundary: corners }))
    if (list.length % 2 !== 0 || !list.every(Number.isFinite))
      refuse(`A coordinate of the mesh's ${name} is missing or not finite.`, "Correct or remove that point.");
  if (points.length + seeds.length + corners.length === 0)
    refuse(
      "There is nothing to build a mesh around.",
      say`Give data with locations, or polygons with ${option("boundary")}.`,
    );
  if (hull !== "convex" && hull !== "concave")
    refuse(
      `There is no hull called "${String(hull)}".`,
      say`Give ${option("hull", "convex")} or ${option("hull", "concave")}.`,
    );

  const check = (name: string, value: number, isSound: boolean, range: string): void => {
    if (!isSound)
      refuse(say`${option(name)} is ${String(value)}, and must be ${range}.`, say`Give another ${option(name)}.`);
  };
  check("maxEdge", maxEdge, maxEdge > 0 && maxEdge < Infinity, "a positive length");
  const { extension = diameter(joinPoints([points, seeds, corners])) / 5 } = options;
  check("extension", extension, extension >= 0 && extension < Infinity, "a length of 0 or more");
  const { outerEdge = Math.max(2 * maxEdge, extension / 2) } = options;
  check("outerEdge", outerEdge, outerEdge > 0, "a positive length");
  if (cutoff !== undefined) check("cutoff", cutoff, cutoff >= 0 && cutoff < Infinity, "a length of 0 or more");
  check("minAngle", minAngle, minAngle >= 0 && minAngle <= LARGEST_MIN_ANGLE, `0 to ${LARGEST_MIN_ANGLE} degrees`);
  check("maxVertices", maxVertices, maxVertices >= 3, "3 or more");

  const { includePoints = false, edgeAt } = options;
  const lengths = { maxEdge: Math.min(maxEdge, outerEdge), outerEdge, extension, cutoff, edgeAt };
  return { points, includePoints, seeds, polygons, corners, hull, minAngle, maxVertices, ...lengths };
}
