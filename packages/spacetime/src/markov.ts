import type { Columns, MarkovForm, Points, Projection } from "@anisofield/core";
import { accumulate, chainSensitivities, combine, innovations, layerCount, layerOf, links } from "./chain";
import type { Innovation, Layers, Link } from "./chain";
import type { Arrangement } from "./dynamics";
import { extendInTime } from "./extension";
import { createKronecker, type Kronecker } from "./kronecker";
import { factorOperations, layerStages } from "./order";
import { timesOf } from "./times";

/**
 * The weights are those of z = u + w at each time, and of u. Their precision is T ⊗ Q, and a site at one of the times
 * reads one layer alone.
 */
export function createMarkovForm(inner: MarkovForm, layers: Layers, { split, join }: Arrangement): MarkovForm {
  const size = inner.coordinates.length / 2;
  const count = layerCount(layers);
  const dense = inner.extend !== undefined;
  const layerAt = new Map(Array.from(layers.times, (time, t) => [time, t]));
  // A model of few rows goes by their covariance, and never needs these.
  let built: { kronecker: Kronecker; spatial: Float64Array } | undefined;
  const structure = (): NonNullable<typeof built> =>
    (built ??= {
      kronecker: createKronecker(links(innovations(layers, { shared: 1, passing: 1, rate: 1 })), inner.pattern),
      spatial: new Float64Array(inner.pattern.rows.length),
    });
  const scratch = new Float64Array(size);
  let chain: Innovation[] = [];
  let entries: Link[] = [];

  function assemble(parameters: ArrayLike<number>, out: Float64Array, assembleInner: MarkovForm["precision"]): number {
    const { space, dynamics } = split(parameters);
    const { kronecker, spatial } = structure();
    const logDeterminant = assembleInner(space, spatial);
    entries = links((chain = innovations(layers, dynamics)));
    kronecker.fill(entries, spatial, out);
    const total = chain.reduce((sum, { precision }) => sum + size * Math.log(precision), count * logDeterminant);
    return Number.isFinite(total) ? total : NaN;
  }
  const precision: MarkovForm["precision"] = (parameters, out) => assemble(parameters, out, inner.precision);

  // log|T ⊗ Q| = n log|T| + k log|Q|, so the spatial field's own gradient serves, at the mean of the weighted moments.
  function gradient(moments: Float64Array, ofSpace: (moments: Float64Array) => number[], determinant: 0 | 1): number[] {
    const { kronecker, spatial } = structure();
    const weighted = new Float64Array(spatial.length);
    const traces = kronecker.contract(entries, spatial, moments, weighted);
    const ofTime = [0, 1, 2].map(
      (p) =>
        determinant * size * chain.reduce((sum, { slopes }) => sum + slopes[p], 0) -
        entries.reduce((sum, { slopes }, l) => sum + slopes[p] * traces[l], 0),
    );
    return join(
      ofSpace(weighted.map((value) => value / count)).map((slope) => slope * count),
      ofTime,
    );
  }

  function project(points: Points, columns?: Columns): Projection {
    const { rowStarts, columns: nodes, weights } = inner.project(points, columns);
    const shifted = nodes.slice();
    timesOf(points, columns).forEach((time, i) => {
      const layer = layerAt.get(time);
      if (layer === undefined) throw new RangeError("There are weights for the data's own times alone.");
      for (let e = rowStarts[i]; e < rowStarts[i + 1]; e++) shifted[e] += layer * size;
    });
    return { rowStarts, columns: shifted, weights };
  }

  const coordinates = new Float64Array(2 * size * count);
  for (let layer = 0; layer < count; layer++) coordinates.set(inner.coordinates, 2 * size * layer);
  const stages = layerStages(layers, dense);
  const { gradient: innerGradient } = inner;
  const fast = inner.shortcuts?.of === inner.precision ? inner.shortcuts : undefined;
  const { variance, varianceLadder } = fast ?? {};

  return {
    get pattern() {
      return structure().kronecker.pattern;
    },
    ...{ coordinates, project, precision },
    stages: new Int32Array(size * count).map((_, j) => stages[Math.floor(j / size)]),
    operations: factorOperations(layers, size, dense),
    extend: (points, columns) =>
      dense || timesOf(points, columns).some((time) => !layerAt.has(time))
        ? extendInTime(inner, layers, split, points, columns)
        : undefined,
    quadraticForm: (x) =>
      chain.reduce((sum, each) => sum + each.precision * inner.quadraticForm(combine(each, x, scratch)), 0),
    gradient: innerGradient && ((moments) => gradient(moments, innerGradient, 1)),
    sample(parameters, random) {
      const { space, dynamics } = split(parameters);
      const own = innovations(layers, dynamics);
      const draw = new Float64Array(size * count);
      own.forEach(({ precision: scale }, t) =>
        layerOf(draw, size, t).set(inner.sample(space, random).map((value) => value / Math.sqrt(scale))),
      );
      return accumulate(own, layers.shared, draw);
    },
    shortcuts: fast && {
      of: precision,
      assemble: (parameters, out) => void assemble(parameters, out, (space, into) => (fast.assemble(space, into), 0)),
      traceGradient: (moments) => gradient(moments, fast.traceGradient, 0),
      sensitivities(x) {
        const byLayer = chain.map((_, layer) => fast.sensitivities(layerOf(x, size, layer)));
        const ofSpace = byLayer[0].map((_, p) => {
          const whole = new Float64Array(x.length);
          byLayer.forEach((changes, layer) => whole.set(changes[p], layer * size));
          return whole;
        });
        return join(ofSpace, chainSensitivities(chain, layers.shared, x));
      },
      variance:
        variance &&
        ((parameters) => {
          const { space, dynamics } = split(parameters);
          return variance(space) * (dynamics.shared + dynamics.passing);
        }),
      varianceLadder:
        varianceLadder &&
        ((parameters, projection) =>
          varianceLadder(split(parameters).space, { ...projection, columns: projection.columns.map((j) => j % size) })),
    },
  };
}
