import { squaredGap, squaredLength, type Tree } from "./tree";

/** Fills `out` with the numbers of the nearest points whose rank is below `before`, nearest first, and then with −1. */
export type Search = (x: number, y: number, before: number, out: Int32Array) => void;

/** `ranks` go by the places in the tree. Of two points that tie, the lower number is the nearer. */
export function createSearch(
  { ids, at, leaves, starts, boxes }: Tree,
  count: number,
  ranks: Int32Array = new Int32Array(ids.length),
): Search {
  const earliest = new Int32Array(2 * leaves).fill(ids.length);
  for (let leaf = 0; leaf < leaves; leaf++) {
    for (let p = starts[leaf]; p < starts[leaf + 1]; p++)
      earliest[leaves + leaf] = Math.min(earliest[leaves + leaf], ranks[p]);
  }
  for (let node = leaves - 1; node > 0; node--) earliest[node] = Math.min(earliest[2 * node], earliest[2 * node + 1]);
  const distances = new Float64Array(count);
  const [nodes, gaps] = [new Int32Array(64), new Float64Array(64)];

  return (x, y, before, out) => {
    out.fill(-1);
    let found = 0;
    let reach = count > 0 ? Infinity : -1;
    nodes[0] = 1;
    gaps[0] = 0;
    for (let waiting = 1; waiting > 0;) {
      const node = nodes[--waiting];
      if (gaps[waiting] > reach || earliest[node] >= before) continue;
      if (node < leaves) {
        const left = squaredGap(boxes, 2 * node, x, y);
        const right = squaredGap(boxes, 2 * node + 1, x, y);
        const nearer = left <= right ? 0 : 1;
        nodes[waiting + 1 - nearer] = 2 * node;
        gaps[waiting + 1 - nearer] = left;
        nodes[waiting + nearer] = 2 * node + 1;
        gaps[waiting + nearer] = right;
        waiting += 2;
        continue;
      }
      for (let p = starts[node - leaves], end = starts[node - leaves + 1]; p < end; p++) {
        if (ranks[p] >= before) continue;
        const distance = squaredLength(at[2 * p] - x, at[2 * p + 1] - y);
        const id = ids[p];
        if (distance > reach || (found === count && distance === reach && id > out[count - 1])) continue;
        let k = found < count ? found++ : count - 1;
        for (; k > 0 && (distances[k - 1] > distance || (distances[k - 1] === distance && out[k - 1] > id)); k--) {
          distances[k] = distances[k - 1];
          out[k] = out[k - 1];
        }
        distances[k] = distance;
        out[k] = id;
        if (found === count) reach = distances[count - 1];
      }
    }
  };
}
