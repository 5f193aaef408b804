import type { Points } from "@anisofield/core";
import { type Graph, search } from "../graph";

const DIRECTIONS = 8;
const LANDMARKS = 4;
const SAMPLES = 256;

/** Candidate bisections of a graph, one for each bit. */
export class Cuts {
  /** Bit b of entry v is the side of vertex v in cut b. */
  readonly sides: Int32Array;
  /** For each cut, the number of vertices on side 1. */
  readonly above: number[] = [];
  private readonly sample: Float64Array;

  constructor(size: number) {
    this.sides = new Int32Array(size);
    this.sample = new Float64Array(Math.min(SAMPLES, 16 + (size >> 4)));
  }

  /** Adds three cuts along level sets of `key`: at its median and to either side. */
  add(key: Float64Array): void {
    const { sides, sample } = this;
    // The golden ratio spreads the sample without falling into step with the rows of a grid.
    for (let k = 0; k < sample.length; k++) sample[k] = key[Math.floor(((k * 0.6180339887498949) % 1) * key.length)];
    sample.sort();
    const low = sample[Math.floor(0.44 * sample.length)];
    const middle = sample[sample.length >> 1];
    const high = sample[Math.floor(0.56 * sample.length)];
    const shift = this.above.length;
    let aboveLow = 0;
    let aboveMiddle = 0;
    let aboveHigh = 0;
    for (let v = 0; v < sides.length; v++) {
      const a = +(key[v] > low);
      const b = +(key[v] >= middle);
      const c = +(key[v] >= high);
      sides[v] |= (a | (b << 1) | (c << 2)) << shift;
      aboveLow += a;
      aboveMiddle += b;
      aboveHigh += c;
    }
    this.above.push(aboveLow, aboveMiddle, aboveHigh);
  }
}

/** Straight cuts, in directions that are evenly spread once the mesh's stretch is undone. */
export function straightCuts(graph: Graph, points: Points): Cuts {
  const cuts = new Cuts(graph.size);
  const key = new Float64Array(graph.size);
  const [yx, yy] = unstretch(graph, points);
  for (let d = 0; d < DIRECTIONS; d++) {
    const [cos, sin] = [Math.cos((Math.PI * d) / DIRECTIONS), Math.sin((Math.PI * d) / DIRECTIONS)];
    project(points, cos + sin * yx, sin * yy, key);
    cuts.add(key);
  }
  return cuts;
}

function project(points: Points, alongX: number, alongY: number, key: Float64Array): void {
  for (let v = 0; v < key.length; v++) key[v] = alongX * points[2 * v] + alongY * points[2 * v + 1];
}

/**
 * The map (x, y) → (x, yx x + yy y) under which a sample of the edges points in all directions alike.
 * This is Tyler's (1987) scatter estimate: it ignores lengths, so a few long edges of a graded mesh do not decide.
 */
function unstretch({ size, starts, neighbours }: Graph, points: Points): [number, number] {
  let [yx, yy] = [0, 1];
  for (let round = 0; round < 8; round++) {
    let [sxx, sxy, syy] = [1e-9, 0, 1e-9];
    for (let v = 0, step = Math.ceil(size / 12); v < size; v += step) {
      for (let p = starts[v], end = Math.min(starts[v + 1], p + 32); p < end; p++) {
        const x = points[2 * neighbours[p]] - points[2 * v];
        const y = yx * x + yy * (points[2 * neighbours[p] + 1] - points[2 * v + 1]);
        const square = x * x + y * y;
        if (!(square > 0 && square < Infinity)) continue;
        sxx += (x * x) / square;
        sxy += (x * y) / square;
        syy += (y * y) / square;
      }
    }
    if (Math.hypot(sxx - syy, 2 * sxy) < 0.2 * (sxx + syy)) break;
    const shear = sxy / sxx;
    const scale = Math.sqrt(sxx / (syy - shear * sxy));
    [yx, yy] = [scale * (yx - shear), scale * yy];
  }
  return [yx, yy];
}

/** Cuts of a connected graph that need no coordinates: by distance from far-flung landmarks, and between pairs. */
export function distanceCuts(graph: Graph, firstLandmark: number): Cuts {
  const { size } = graph;
  const cuts = new Cuts(size);
  const key = new Float64Array(size);
  const queue = new Int32Array(size);
  const nearest = new Int32Array(size).fill(size);
  const earlier: Int32Array[] = [];
  for (let landmark = firstLandmark; earlier.length < LANDMARKS;) {
    const distance = new Int32Array(size).fill(-1);
    search(graph, landmark, distance, queue);
    key.set(distance);
    cuts.add(key);
    for (const other of earlier) {
      for (let v = 0; v < size; v++) key[v] = distance[v] - other[v];
      cuts.add(key);
    }
    earlier.push(distance);
    for (let v = 0, farthest = 0; v < size; v++) {
      nearest[v] = Math.min(nearest[v], distance[v]);
      if (nearest[v] > farthest) [farthest, landmark] = [nearest[v], v];
    }
  }
  return cuts;
}
