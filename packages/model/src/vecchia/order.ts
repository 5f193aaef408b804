import { squaredGap, squaredLength, type Tree } from "./tree";

/**
 * Each point's rank, by its place in the tree. The first is the nearest to the origin, and every other is the farthest
 * from those before it, after Guinness (2018). Of two that tie, the lower number goes first.
 */
export function maxMinRanks({ ids, at, leaves, starts, boxes }: Tree): Int32Array {
  const ranks = new Int32Array(ids.length);
  // From each point to the nearest that has a rank, or −1 once it has its own. Each node knows its farthest point.
  const gaps = new Float32Array(ids.length).fill(Infinity);
  const farthest = new Int32Array(2 * leaves);
  const widest = new Float32Array(2 * leaves).fill(Infinity);
  const beats = (a: number, b: number): boolean => gaps[a] > gaps[b] || (gaps[a] === gaps[b] && ids[a] < ids[b]);

  function update(node: number, chosen: number): void {
    const x = at[2 * chosen];
    const y = at[2 * chosen + 1];
    let best: number;
    if (node < leaves) {
      const left = 2 * node;
      if (squaredGap(boxes, left, x, y) <= widest[left]) update(left, chosen);
      if (squaredGap(boxes, left + 1, x, y) <= widest[left + 1]) update(left + 1, chosen);
      best = beats(farthest[left], farthest[left + 1]) ? farthest[left] : farthest[left + 1];
    } else {
      best = starts[node - leaves];
      for (let p = best, end = starts[node - leaves + 1]; p < end; p++) {
        const gap = squaredLength(at[2 * p] - x, at[2 * p + 1] - y);
        if (gap < gaps[p]) gaps[p] = gap;
        if (beats(p, best)) best = p;
      }
    }
    farthest[node] = best;
    widest[node] = gaps[best];
  }

  let next = 0;
  for (let p = 1; p < ids.length; p++) {
    const lead = squaredLength(at[2 * next], at[2 * next + 1]) - squaredLength(at[2 * p], at[2 * p + 1]);
    if (lead > 0 || (lead === 0 && ids[p] < ids[next])) next = p;
  }
  for (let rank = 0; rank < ids.length; rank++, next = farthest[1]) {
    ranks[next] = rank;
    gaps[next] = -1;
    update(1, next);
  }
  return ranks;
}
