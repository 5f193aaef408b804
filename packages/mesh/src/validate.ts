import type { Mesh } from "@anisofield/core";
import { squaredDistance, turnAt } from "./geometry";
import { createEdgeFinder, next, previous } from "./topology";

const MAX_FAULTS = 10;
/** A triangle whose height is this share of its longest edge is flat but for rounding. */
const FLAT = 1e-13;
/** The share by which a limit may be missed, because coordinates are rounded. */
const ROUNDING = 1e-6;

export interface ValidateMeshOptions {
  /** No angle may be smaller, in degrees. */
  readonly minAngle?: number;
  /** No edge may be longer. */
  readonly maxEdge?: number;
}

/** The mesh's first few faults, each as a phrase; none for a sound mesh. Indices count from 0. */
export function validateMesh(mesh: Mesh, options: ValidateMeshOptions = {}): string[] {
  // Each stage relies on what the stages before it have checked.
  for (const stage of [entryFaults, shapeFaults, connectionFaults]) {
    const faults: string[] = [];
    for (const fault of stage(mesh, options)) if (faults.push(fault) === MAX_FAULTS) break;
    if (faults.length > 0) return faults;
  }
  return [];
}

function* entryFaults({ vertices, triangles }: Mesh): Generator<string> {
  if (vertices.length % 2 !== 0) yield "the last vertex lacks a coordinate";
  if (triangles.length % 3 !== 0) yield "the last triangle lacks a vertex";
  if (triangles.length === 0) yield "there are no triangles";
  for (let i = 0; i < vertices.length; i++)
    if (!Number.isFinite(vertices[i])) yield `vertex ${i >> 1} has a coordinate that is not finite`;
  for (let i = 0; i < triangles.length; i++)
    if (triangles[i] < 0 || 2 * triangles[i] >= vertices.length)
      yield `triangle ${Math.floor(i / 3)} names vertex ${triangles[i]}, which does not exist`;
}

function* shapeFaults({ vertices, triangles }: Mesh, options: ValidateMeshOptions): Generator<string> {
  const { minAngle = 0, maxEdge = Infinity } = options;
  for (let t = 0; t < triangles.length / 3; t++) {
    const [a, b, c] = [triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]];
    const ab = Math.sqrt(squaredDistance(vertices, a, b));
    const bc = Math.sqrt(squaredDistance(vertices, b, c));
    const ca = Math.sqrt(squaredDistance(vertices, c, a));
    const longest = Math.max(ab, bc, ca);
    const doubleArea = turnAt(vertices, a, b, c);
    // The smallest angle faces the shortest edge, and twice the area is its sine times the other two.
    const angle =
      (Math.asin(doubleArea / longest / Math.max(Math.min(ab, bc), Math.min(Math.max(ab, bc), ca))) * 180) / Math.PI;
    if (!(Math.abs(doubleArea) > FLAT * longest * longest)) yield `triangle ${t} has no area`;
    else if (doubleArea < 0) yield `triangle ${t} runs clockwise`;
    else if (angle < minAngle * (1 - ROUNDING)) yield `triangle ${t} has an angle of ${angle}°, below ${minAngle}°`;
    else if (longest > maxEdge * (1 + ROUNDING)) yield `triangle ${t} has an edge of ${longest}, above ${maxEdge}`;
  }
}

function* connectionFaults(mesh: Mesh): Generator<string> {
  const { vertices, triangles } = mesh;
  const findEdge = createEdgeFinder(mesh);
  const used = new Uint8Array(vertices.length / 2);
  for (let edge = 0; edge < triangles.length; edge++) {
    const from = triangles[edge];
    const to = triangles[next(edge)];
    used[from] = 1;
    // Two counter-clockwise triangles that run along an edge the same way lie on the same side of it.
    const first = findEdge(from, to);
    if (first === edge) continue;
    const [earlier, later] = [Math.floor(first / 3), Math.floor(edge / 3)];
    if (triangles[previous(first)] !== triangles[previous(edge)])
      yield `triangles ${earlier} and ${later} overlap, folded over their edge from vertex ${from} to ${to}`;
    else if (edge % 3 === 0) yield `triangle ${later} repeats triangle ${earlier}`;
  }
  for (let vertex = 0; vertex < used.length; vertex++) if (!used[vertex]) yield `vertex ${vertex} is in no triangle`;
}
