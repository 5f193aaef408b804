import { multiplySymmetric } from "@anisofield/sparse";
import type { Edges } from "./edges";
import type { Assembled, VaryingOperator } from "./operator";

/** Writes the two right-hand sides that belong to one shape of a parameter's change. */
type Loads = (shape: Float64Array, outer: Float64Array, inner: Float64Array) => void;

/**
 * −Q⁻¹ (∂Q) x for each parameter. With u = D⁻¹x and l = C⁻¹Ku, each is −D K⁻¹ (outer + C K⁻¹ inner). For κ and v, outer is
 * (∂K) u − (∂C) l and inner is (∂K) l. For a change d of log σ they are −K (d ⊙ u) and −d ⊙ Kl.
 */
export function sensitivities(operator: VaryingOperator, assembled: Assembled, x: Float64Array): Float64Array[] {
  const { pattern, edges, factor, locals } = operator;
  const { theta, values, mass, kappa, sigma, meanKappa } = assembled;
  const { size } = pattern;
  const times = (vector: Float64Array, out: Float64Array = new Float64Array(size)): Float64Array => {
    multiplySymmetric(pattern, values, vector, out);
    return out;
  };
  const unit = x.map((value, j) => value / sigma[j]);
  const load = times(unit).map((value, j) => value / mass[j]);
  const image = times(load);
  const scaled = new Float64Array(size);

  const byKappa: Loads = (shape, outer, inner) => {
    for (let j = 0; j < size; j++) scaled[j] = shape[j] * kappa[j];
    const changes = edges.means(scaled);
    for (let t = 0; t < changes.length; t++) {
      const change = 2 * edges.thirds[t] * meanKappa[t] * changes[t];
      for (let e = 3 * t; e < 3 * t + 3; e++) inner[edges.from[e]] += change;
    }
    for (let j = 0; j < size; j++) {
      outer[j] = inner[j] * (unit[j] - load[j]);
      inner[j] *= load[j];
    }
  };
  const byV = assembled.couplingSlopes().map((slopes): Loads => {
    const [ofUnit, ofLoad] = [unit, load].map((at) =>
      slopes.map((slope, e) => slope * (at[edges.to[e]] - at[edges.from[e]])),
    );
    return (shape, outer, inner) => {
      const changes = edges.means(shape);
      addFlows(edges, changes, ofUnit, outer);
      addFlows(edges, changes, ofLoad, inner);
    };
  });
  const bySigma: Loads = (shape, outer, inner) => {
    for (let j = 0; j < size; j++) {
      scaled[j] = -shape[j] * unit[j];
      inner[j] = -shape[j] * image[j];
    }
    times(scaled, outer);
  };

  operator.factorize(assembled);
  const results = theta.map(() => new Float64Array(size));
  [byKappa, ...byV, bySigma].forEach((loads, k) => {
    const shapes = locals[k].shapes();
    const [outer, inner] = [new Float64Array(shapes.length * size), new Float64Array(shapes.length * size)];
    const part = (of: Float64Array, s: number): Float64Array => of.subarray(s * size, (s + 1) * size);
    shapes.forEach((shape, s) => loads(shape, part(outer, s), part(inner, s)));
    factor.solve(inner);
    for (let at = 0; at < outer.length;) for (let j = 0; j < size; j++, at++) outer[at] += mass[j] * inner[at];
    factor.solve(outer);
    for (let at = 0; at < outer.length;) for (let j = 0; j < size; j++, at++) outer[at] *= -sigma[j];
    const byShape = shapes.map((_, s) => part(outer, s));
    locals[k].chain(theta, byShape, results);
  });
  return results;
}

/** A stiffness times a vector is a flow along each edge, into one end and out of the other. */
function addFlows({ from, to }: Edges, factors: Float64Array, flows: Float64Array, out: Float64Array): void {
  for (let t = 0; t < factors.length; t++) {
    for (let e = 3 * t; e < 3 * t + 3; e++) {
      const flow = factors[t] * flows[e];
      out[from[e]] += flow;
      out[to[e]] -= flow;
    }
  }
}
