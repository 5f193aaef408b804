import type { Points } from "@anisofield/core";
import { pickPoints } from "../geometry";
import type { Frame } from "./frame";
import { joinPoints, type Settings } from "./options";

/** Closer than this many of the frame's units, under a millionth of the input's size, points count as repeated. */
const REPEATED = 128;

/** The vertices that the mesh must have, as given: the seeds, then each included point that is clear of all before it. */
export function requiredVertices(settings: Settings, frame: Frame, limitAt: (x: number, y: number) => number): Points {
  const { seeds, points, includePoints, cutoff } = settings;
  const given = includePoints ? joinPoints([seeds, points]) : seeds;
  const xy = frame.enter(given).map(Math.round);
  const count = xy.length / 2;
  const radii = new Float64Array(count).fill(REPEATED);
  for (let i = seeds.length / 2; i < count; i++)
    radii[i] = Math.max(REPEATED, cutoff === undefined ? limitAt(xy[2 * i], xy[2 * i + 1]) / 5 : frame.length(cutoff));
  const cell = 2 * radii.reduce((largest, radius) => Math.max(largest, radius), 0);

  // A hashed grid of chains. Cells that share a slot cost only time.
  const heads = new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 1))).fill(-1);
  const links = new Int32Array(count);
  const slot = (x: number, y: number): number =>
    ((Math.imul(Math.floor(x / cell), 0x9e3779b1) ^ Math.imul(Math.floor(y / cell), 0x85ebca6b)) >>> 4) % heads.length;
  const isClear = (x: number, y: number, radius: number): boolean => {
    for (let k = 0; k < 4; k++)
      for (let j = heads[slot(k & 1 ? x + radius : x - radius, k & 2 ? y + radius : y - radius)]; j >= 0; j = links[j])
        if ((xy[2 * j] - x) ** 2 + (xy[2 * j + 1] - y) ** 2 < radius * radius) return false;
    return true;
  };
  const kept: number[] = [];
  for (let i = 0; i < count; i++) {
    if (!isClear(xy[2 * i], xy[2 * i + 1], radii[i])) continue;
    const own = slot(xy[2 * i], xy[2 * i + 1]);
    links[i] = heads[own];
    heads[own] = i;
    kept.push(i);
  }
  return pickPoints(given, kept);
}
