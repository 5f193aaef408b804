import { squaredDistance } from "../geometry";
import { next } from "../topology";
import { lengthen, type Triangulation } from "./triangulation";

/** What a new point would meet: the triangles whose circles hold it, and the walls around those. */
export class Cavity {
  /** A half-edge of the triangle that holds the point; −1 if it is behind a wall. */
  home = -1;
  /** The distance to the nearest vertex. */
  clearance = 0;
  /** The wall that the point is behind or, failing that, sees under the widest angle; −1 without walls. */
  wall = -1;
  /** The cosine of that angle, less 2 from behind. */
  wallCosine = 1;
  private visits: Int32Array = new Int32Array(0);
  private visit = 0;
  private readonly mesh: Triangulation;

  constructor(mesh: Triangulation) {
    this.mesh = mesh;
  }

  /** The point must lie in the circle around the triangle of `start`. */
  explore(start: number, x: number, y: number): void {
    const { mesh } = this;
    const { xy, origins, twins, walls } = mesh;
    const visits = (this.visits = lengthen(this.visits, origins.length / 3));
    const visit = ++this.visit;
    this.home = this.wall = -1;
    this.wallCosine = 1;
    let nearest = Infinity;
    const pending = [start];
    visits[Math.floor(start / 3)] = visit;
    for (let edge = pending.pop(); edge !== undefined; edge = pending.pop()) {
      let holds = true;
      for (let k = 0; k < 3; k++, edge = next(edge)) {
        const ax = xy[2 * origins[edge]] - x;
        const ay = xy[2 * origins[edge] + 1] - y;
        nearest = Math.min(nearest, ax * ax + ay * ay);
        const behind = mesh.side(edge, x, y) < 0;
        if (behind) holds = false;
        if (walls[edge]) {
          const bx = xy[2 * origins[next(edge)]] - x;
          const by = xy[2 * origins[next(edge)] + 1] - y;
          const cosine = (ax * bx + ay * by) / Math.sqrt((ax * ax + ay * ay) * (bx * bx + by * by)) - (behind ? 2 : 0);
          if (cosine < this.wallCosine) [this.wall, this.wallCosine] = [edge, cosine];
        } else if (visits[Math.floor(twins[edge] / 3)] !== visit && mesh.encircles(twins[edge], x, y)) {
          visits[Math.floor(twins[edge] / 3)] = visit;
          pending.push(twins[edge]);
        }
      }
      if (holds) this.home = edge;
    }
    this.clearance = Math.sqrt(nearest);
  }
}

export function edgeLength({ xy, origins }: Triangulation, edge: number): number {
  return Math.sqrt(squaredDistance(xy, origins[edge], origins[next(edge)]));
}

/** How far the centre of the triangle's circle lies left of the half-edge. */
export function centreHeight({ xy, origins }: Triangulation, edge: number): number {
  const a = 2 * origins[edge];
  const b = 2 * origins[next(edge)];
  const c = 2 * origins[next(next(edge))];
  const ax = xy[a] - xy[c];
  const ay = xy[a + 1] - xy[c + 1];
  const bx = xy[b] - xy[c];
  const by = xy[b + 1] - xy[c + 1];
  // Half the edge times the cotangent of the angle that faces it.
  return (Math.sqrt((ax - bx) ** 2 + (ay - by) ** 2) * (ax * bx + ay * by)) / (2 * Math.abs(ax * by - ay * bx));
}

/** The point at a height above the middle of the half-edge. */
export function pointAbove(mesh: Triangulation, edge: number, height: number): [number, number] {
  const { xy, origins } = mesh;
  const a = 2 * origins[edge];
  const b = 2 * origins[next(edge)];
  const slope = height / edgeLength(mesh, edge);
  return [(xy[a] + xy[b]) / 2 - slope * (xy[b + 1] - xy[a + 1]), (xy[a + 1] + xy[b + 1]) / 2 + slope * (xy[b] - xy[a])];
}

/** Whether the wall's middle, as rounded, leaves the triangles on both sides the right way round. */
export function canHalve(mesh: Triangulation, wall: number): boolean {
  const [x, y] = pointAbove(mesh, wall, 0);
  return [wall, mesh.twins[wall]].every(
    (edge) => edge < 0 || (mesh.side(next(edge), x, y) > 0 && mesh.side(next(next(edge)), x, y) > 0),
  );
}
