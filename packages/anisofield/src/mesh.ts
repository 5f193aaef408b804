import { InputError, option, say, type Frame, type Mesh } from "@anisofield/core";
import { acceptDeclared, meshOptions } from "@anisofield/core/options";
import { toLocations, type ObservationOptions } from "@anisofield/io";
import { buildMesh, diameter } from "@anisofield/mesh";
import { frameOfCrs, isSites, toPolygons, toTable, type BoundaryInput, type Data } from "./input";
import { withWarnings } from "./warnings";

export interface MeshOptions extends Pick<ObservationOptions, "x" | "y" | "crs" | "missing"> {
  readonly boundary?: BoundaryInput;
  /** By default 1/40 of the diameter. */
  readonly maxEdge?: number;
  readonly outerEdge?: number;
  /** By default a fifth of the diameter. */
  readonly extension?: number;
  readonly minAngle?: number;
  readonly hull?: "convex" | "concave";
  /** Makes the points vertices, which biases the fitted noise downward. */
  readonly includePoints?: boolean;
  /** Merges such points when they are closer than this. */
  readonly cutoff?: number;
  readonly maxVertices?: number;
}

/** A mesh around points, a boundary or both, in the plane in which `fit` would put them. */
export async function mesh(data: Data | undefined, options: MeshOptions = {}): Promise<Mesh> {
  const accepted = acceptDeclared(meshOptions(), options);
  return withWarnings(await meshAround(data, accepted.options), accepted.checks);
}

async function meshAround(data: Data | undefined, options: MeshOptions): Promise<Mesh> {
  const located = data && (isSites(data) ? data : await toLocations(toTable(data), options));
  const boundary = await toPolygons(options.boundary, located ? located.frame : await frameWithoutData(options));
  const size = diameter(Float64Array.from([...(located?.points ?? []), ...(boundary?.flat(3) ?? [])]));
  if (!(size > 0)) {
    const problem = "A mesh needs points at two or more places, or a boundary.";
    throw new InputError({ code: "one-place", problem, remedy: say`Give a data file, or ${option("boundary")}.` });
  }
  const { maxEdge = size / 40, extension = size / 5, outerEdge, minAngle, hull, cutoff, maxVertices } = options;
  const includePoints = options.includePoints ?? cutoff !== undefined;
  const shape = { maxEdge, extension, outerEdge, minAngle, hull, cutoff, includePoints, maxVertices };
  return buildMesh({ ...shape, points: located?.points, boundary });
}

async function frameWithoutData({ crs }: MeshOptions): Promise<Frame | undefined> {
  const frame = crs === undefined ? undefined : await frameOfCrs(crs);
  if (!frame?.projection) return frame;
  const problem = `${crs} is in degrees, whose plane is centred on the data, and there is no data.`;
  throw new InputError({ code: "invalid-option", problem, remedy: "Give the data file too." });
}
