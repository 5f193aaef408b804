import type { Points } from "@anisofield/core";
import { indices, orderStatistic } from "../numbers";

/** Groups count as far apart at this many of their radii. Evenly spread points seldom reach 2.5, even on a line. */
const SEPARATION = 4;
/** More plots than this are a survey design, which shows the long ranges as well as the short ones. */
const MOST_GROUPS = 20;
/** Fewer rows than this, or than 1% of all, are strays and not a group. */
const LEAST_GROUP = 4;
/** Where more of the rows stand alone, the data is merely sparse. */
const MOST_STRAY_SHARE = 0.1;

/** How the points lie: each list holds indices. Most data is one group with no strays. */
export interface Layout {
  readonly groups: readonly (readonly number[])[];
  readonly strays: readonly number[];
}

/**
 * Takes as each next centre the point that is farthest from those before (Gonzalez, 1985). Once every group has a
 * centre, the distance to the farthest point drops from the gap between groups to the size of one.
 */
export function findLayout(points: Points): Layout {
  const all = indices(points.length / 2);
  const [x, y] = [0, 1].map((axis) =>
    orderStatistic(
      Float64Array.from(all, (i) => points[2 * i + axis]),
      0.5,
    ),
  );
  const squares = Float64Array.from(all, (i) => (points[2 * i] - x) ** 2 + (points[2 * i + 1] - y) ** 2);
  let centre = all.reduce((best, i) => (squares[i] < squares[best] ? i : best));
  squares.fill(Infinity);
  const owners = new Uint8Array(all.length);
  let layout: Layout = { groups: [all], strays: [] };

  for (let k = 0, gap = 0; k < Math.min(MOST_GROUPS, all.length / LEAST_GROUP); k++) {
    let farthest = 0;
    for (let i = 0; i < all.length; i++) {
      const square = (points[2 * i] - points[2 * centre]) ** 2 + (points[2 * i + 1] - points[2 * centre + 1]) ** 2;
      if (square < squares[i]) [squares[i], owners[i]] = [square, k];
      if (squares[i] > squares[farthest]) farthest = i;
    }
    // Groups of no size are the replicates of a few stations.
    if (squares[farthest] === 0) break;
    if (gap > SEPARATION ** 2 * squares[farthest]) layout = split(owners, k + 1) ?? layout;
    [centre, gap] = [farthest, squares[farthest]];
  }
  return layout;
}

function split(owners: Uint8Array, count: number): Layout | undefined {
  const members = indices(count).map((): number[] => []);
  owners.forEach((owner, i) => members[owner].push(i));
  const least = Math.max(LEAST_GROUP, owners.length / 100);
  const strays = members.flatMap((group) => (group.length < least ? group : [])).sort((a, b) => a - b);
  if (strays.length > Math.max(MOST_STRAY_SHARE * owners.length, 1)) return undefined;
  return { groups: members.filter((group) => group.length >= least), strays };
}
