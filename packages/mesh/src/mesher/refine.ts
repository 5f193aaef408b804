import { next, previous } from "../topology";
import { canHalve, Cavity, centreHeight, edgeLength, pointAbove } from "./cavity";
import { checkVertexCount, limitOfTriangle, longestEdge, meetsQuality, type Quality } from "./quality";
import type { Triangulation } from "./triangulation";

/**
 * Delaunay refinement (Ruppert, 1995) with off-centres (Üngör, 2004), until every triangle meets the quality.
 * No angle is fixed with an edge shorter than `floor`, so it ends even at corners that cannot be fixed.
 * Returns whether a vertex was added.
 */
export function refine(mesh: Triangulation, quality: Quality, floor: number): boolean {
  const cavity = new Cavity(mesh);
  const countBefore = mesh.vertexCount;
  // Above a unit edge, the height of an apex whose angle is a quarter above the smallest allowed.
  const offCentre = 0.5 / Math.tan(0.625 * Math.asin(quality.minSine));

  function addVertex(x: number, y: number): number {
    checkVertexCount(mesh.vertexCount + 1, quality.maxVertices);
    return mesh.addVertex(x, y);
  }

  function halve(edge: number, shortest: number): boolean {
    if (edgeLength(mesh, edge) < 2 * shortest || !canHalve(mesh, edge)) return false;
    mesh.split(edge, addVertex(...pointAbove(mesh, edge, 0)));
    return true;
  }

  function fix(triangle: number): boolean {
    const { xy, origins } = mesh;
    const first = 3 * triangle;
    const limit = limitOfTriangle(mesh, triangle, quality);
    const tooLong = longestEdge(xy, origins[first], origins[first + 1], origins[first + 2]) > limit;
    const [short, , long] = [first, next(first), previous(first)].sort(
      (a, b) => edgeLength(mesh, a) - edgeLength(mesh, b),
    );
    const shortest = Math.min(floor, limit / 8);
    if (tooLong && mesh.walls[long]) return halve(long, 0);
    const height = Math.min(centreHeight(mesh, short), offCentre * edgeLength(mesh, short));
    const [x, y] = pointAbove(mesh, short, height);
    cavity.explore(short, x, y);
    const { home, wall, wallCosine, clearance } = cavity;
    if (wallCosine < -0.2 && halve(wall, shortest)) return true;
    if (home < 0 || wallCosine < -0.2 || clearance < shortest) return tooLong && halve(long, 0);
    mesh.insert(addVertex(x, y), home);
    return true;
  }

  let pending: number[] = [];
  for (let triangle = 0; triangle < mesh.edgeCount / 3; triangle++)
    if (!meetsQuality(mesh, triangle, quality)) pending.push(triangle);
  while (pending.length > 0) {
    const touched = new Set<number>();
    for (const triangle of pending) {
      if (meetsQuality(mesh, triangle, quality) || !fix(triangle)) continue;
      touched.add(triangle);
      for (const edge of mesh.fan(mesh.vertexCount - 1)) touched.add(Math.floor(edge / 3));
    }
    pending = [...touched];
  }
  return mesh.vertexCount > countBefore;
}
