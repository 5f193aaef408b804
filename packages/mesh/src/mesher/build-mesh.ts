import type { Mesh, Points } from "@anisofield/core";
import { squaredDistance } from "../geometry";
import { edgeLength } from "./cavity";
import { triangulate } from "./delaunay";
import { createFrame, type Frame } from "./frame";
import { advanceFront } from "./front";
import { wallLattice } from "./lattice";
import { type BuildMeshOptions, joinPoints, resolveOptions, type Settings } from "./options";
import { createCornerFinder } from "./outline";
import { type Plan, planMesh } from "./plan";
import { checkVertexCount, type Quality } from "./quality";
import { refine } from "./refine";
import { type Corner, distance, offsetMitred, type Region } from "./region";
import { alignDiagonals, smooth } from "./smooth";
import type { Triangulation } from "./triangulation";

/** Sweeps of smoothing before each round of refinement. Later rounds have little left to do. */
const SWEEPS = [4, 2, 1];
const OUTLINE_ATTEMPTS = 4;

/** A mesh of near-equilateral triangles over points or polygons, with a coarser band around them. */
export function buildMesh(options: BuildMeshOptions): Mesh {
  const settings = resolveOptions(options);
  const { points, seeds, corners, maxEdge, extension } = settings;
  const frame = createFrame(joinPoints([points, seeds, corners]), maxEdge, extension);
  const plan = planMesh(settings, frame);
  const { quality } = plan;

  const mesh = triangulatePlan(plan, frame);
  const firstFree = mesh.vertexCount;
  let floor = plan.scale / 32;
  for (let edge = 0; edge < mesh.edgeCount; edge++) floor = Math.min(floor, edgeLength(mesh, edge) / 8);
  wallLattice(mesh, firstFree - plan.lattice.length / 2, plan.spacing);
  advanceFront(mesh, quality);
  for (const sweeps of SWEEPS) {
    smooth(mesh, quality, firstFree, sweeps);
    if (!refine(mesh, quality, floor)) break;
  }
  if (seeds.length > 0) alignDiagonals(mesh, quality, plan.required.length / 2);
  return leaveFrame(mesh, plan, frame, settings);
}

/** The vertices are, in order: the required ones, the outline's corners, those along its sides, the lattice. */
function triangulatePlan({ outline, required, lattice, scale, quality }: Plan, frame: Frame): Triangulation {
  const first = required.length / 2;
  for (let attempt = 0; attempt < OUTLINE_ATTEMPTS; attempt++) {
    // The clipper's rounding can leave sides that cross by a hair. A slightly wider outline has them elsewhere or not at all.
    const region = attempt === 0 ? outline : offsetMitred(outline, 0.01 * attempt * scale);
    const { xy, segments, parents } = divideOutline(region, first, quality);
    const points = joinPoints([frame.enter(required).map(Math.round), xy, lattice]);
    checkVertexCount(points.length / 2, quality.maxVertices);
    const mesh = triangulate(points, segments);
    if (!mesh) continue;
    for (const [vertex, ends] of parents) mesh.parents.set(vertex, ends);
    return mesh;
  }
  throw new Error("The mesh's outline crosses itself.");
}

interface DividedOutline {
  readonly xy: Points;
  readonly segments: number[];
  readonly parents: Map<number, readonly [number, number]>;
}

function divideOutline(outline: Region, firstVertex: number, { limitAt, maxVertices }: Quality): DividedOutline {
  const all = outline.flat();
  const segments: number[] = [];
  const parents = new Map<number, readonly [number, number]>();

  function divide(from: number, to: number): void {
    const [a, b] = [all[from], all[to]];
    const along = (share: number): Corner => ({ x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) });
    const limits = [0, 0.5, 1].map(along).map(({ x, y }) => limitAt(x, y));
    const needed = Math.ceil(distance(a, b) / (0.95 * Math.min(...limits)));
    // Equal pieces where the limit is about even; otherwise each half decides for itself.
    const isEven = needed <= 2 || Math.max(...limits) < 1.2 * Math.min(...limits);
    const pieces = isEven ? needed : 2;
    checkVertexCount(all.length + pieces - 1, maxVertices);
    for (let piece = 1, start = from; piece <= pieces; piece++) {
      const end = piece === pieces ? to : all.push(along(piece / pieces)) - 1;
      if (end !== to) parents.set(firstVertex + end, [firstVertex + from, firstVertex + to]);
      if (isEven) segments.push(firstVertex + start, firstVertex + end);
      else divide(start, end);
      start = end;
    }
  }

  let first = 0;
  for (const { length } of outline) {
    for (let i = 0; i < length; i++) divide(first + i, first + ((i + 1) % length));
    first += length;
  }
  return { xy: Float64Array.from(all.flatMap(({ x, y }) => [x, y])), segments, parents };
}

/** Back to the input's coordinates, with the given vertices, corners and straight sides free of the frame's rounding. */
function leaveFrame(mesh: Triangulation, { required, corners }: Plan, frame: Frame, settings: Settings): Mesh {
  const { xy, origins, twins, leaving, vertexCount, edgeCount } = mesh;
  const vertices = xy.slice(0, 2 * vertexCount).map((value, i) => (i & 1 ? frame.leaveY(value) : frame.leaveX(value)));
  if (settings.extension === 0) {
    const findCorner = createCornerFinder(frame.enter(corners));
    for (let edge = 0; edge < edgeCount; edge++) {
      const vertex = origins[edge];
      const i = twins[edge] < 0 ? findCorner({ x: xy[2 * vertex], y: xy[2 * vertex + 1] }) : -1;
      if (i >= 0) vertices.set(corners.subarray(2 * i, 2 * i + 2), 2 * vertex);
    }
  }
  vertices.set(required);
  for (const [vertex, [a, b]] of mesh.parents) {
    const share = Math.sqrt(squaredDistance(xy, a, vertex) / squaredDistance(xy, a, b));
    for (const axis of [0, 1])
      vertices[2 * vertex + axis] = vertices[2 * a + axis] + share * (vertices[2 * b + axis] - vertices[2 * a + axis]);
  }

  const indices = new Int32Array(vertexCount);
  let used = 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (leaving[vertex] < 0) continue;
    vertices.copyWithin(2 * used, 2 * vertex, 2 * vertex + 2);
    indices[vertex] = used++;
  }
  return {
    vertices: used === vertexCount ? vertices : vertices.slice(0, 2 * used),
    triangles: origins.subarray(0, edgeCount).map((vertex) => indices[vertex]),
  };
}
