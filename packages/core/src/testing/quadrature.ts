/** The five-point Gauss–Legendre rule on [0, 1], as [node, weight]. */
const RULE = [-2, -1, 0, 1, 2].map((k) => {
  if (k === 0) return [0.5, 64 / 225];
  const outward = Math.abs(k) === 2 ? 1 : -1;
  const node = Math.sqrt(5 + outward * 2 * Math.sqrt(10 / 7)) / 3;
  return [(1 + Math.sign(k) * node) / 2, (322 - outward * 13 * Math.sqrt(70)) / 1800];
});

/** The quantiles at which an axis is cut into panels. */
const CUTS = [0.001, 0.01, 0.05, 0.12, 0.22, 0.35, 0.5, 0.65, 0.78, 0.88, 0.95, 0.99, 0.999];
const PANELS = CUTS.length + 1;

export interface Axis {
  readonly cuts: readonly number[];
  readonly nodes: readonly { readonly x: number; readonly weight: number; readonly panel: number }[];
}

/** A rule over [lower, upper], which may be infinite, with its panels where the `typical` values lie. */
export function createAxis(typical: readonly number[], lower: number, upper: number): Axis {
  const sorted = Float64Array.from(typical).sort();
  const cuts = CUTS.map((probability) => sorted[Math.floor(probability * sorted.length)]);
  const last = cuts.length - 1;
  const inner = cuts.slice(1).flatMap((to, i) => {
    const width = to - cuts[i];
    return RULE.map(([u, weight]) => ({ x: cuts[i] + u * width, weight: weight * width, panel: i + 1 }));
  });
  // x = edge ± scale · u/(1 − u) brings a far or infinite bound within reach.
  const tail = (edge: number, bound: number, scale: number, panel: number): Axis["nodes"] => {
    if (edge === bound || scale === 0) return [];
    const end = 1 / (1 + scale / Math.abs(bound - edge));
    return RULE.map(([u, weight]) => ({
      x: edge + (Math.sign(bound - edge) * scale * u * end) / (1 - u * end),
      weight: (weight * end * scale) / (1 - u * end) ** 2,
      panel,
    }));
  };
  const below = tail(cuts[0], lower, (cuts[2] - cuts[0]) / 2, 0);
  const above = tail(cuts[last], upper, (cuts[last] - cuts[last - 2]) / 2, last + 1);
  return { cuts, nodes: [...below, ...inner, ...above] };
}

/** The joint distribution function of a density at every corner of the panels. The last entry is its integral. */
export function cumulativeMass(axes: readonly Axis[], density: (point: number[]) => number): Float64Array {
  const cells = new Float64Array(PANELS ** axes.length);
  const point = axes.map(() => 0);
  const visit = (depth: number, cell: number, volume: number): void => {
    for (const { x, weight, panel } of axes[depth].nodes) {
      point[depth] = x;
      if (depth + 1 < axes.length) visit(depth + 1, cell * PANELS + panel, volume * weight);
      else cells[cell * PANELS + panel] += volume * weight * density(point);
    }
  };
  visit(0, 0, 1);
  return accumulate(cells);
}

/** The same for a sample. */
export function cumulativeShare(axes: readonly Axis[], draws: readonly (readonly number[])[]): Float64Array {
  const cells = new Float64Array(PANELS ** axes.length);
  for (const draw of draws) {
    const cell = axes.reduce((index, { cuts }, i) => index * PANELS + cuts.filter((cut) => cut < draw[i]).length, 0);
    cells[cell] += 1 / draws.length;
  }
  return accumulate(cells);
}

function accumulate(cells: Float64Array): Float64Array {
  for (let stride = 1; stride < cells.length; stride *= PANELS) {
    for (let i = 0; i < cells.length; i++) if (Math.floor(i / stride) % PANELS > 0) cells[i] += cells[i - stride];
  }
  return cells;
}
