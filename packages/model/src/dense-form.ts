import type { Extension, Field, KernelForm, MarkovForm, Points, SolverPlugin } from "@anisofield/core";
import { densePattern, multiplySymmetric } from "@anisofield/sparse";
import { createPriorSampler } from "./prior-sampler";
import { dot } from "./vectors";

/** Keeps the covariance of places that nearly coincide invertible, relative to its diagonal. */
const JITTER = 1e-9;
const STEP = 1e-4;

/** A field with a kernel as a Markov form: its weights are its values at the data's distinct places, and Q = C⁻¹ is dense. */
export function denseForm(field: Field, data: Points, solver: SolverPlugin): MarkovForm {
  const key = (points: Points, i: number): string => `${points[2 * i]} ${points[2 * i + 1]}`;
  const places = new Map<string, number>();
  const listed: number[] = [];
  for (let i = 0; 2 * i < data.length; i++) {
    if (!places.has(key(data, i))) places.set(key(data, i), listed.push(data[2 * i], data[2 * i + 1]) / 2 - 1);
  }
  const coordinates = Float64Array.from(listed);
  const size = places.size;
  const operator = field.covariance(coordinates);
  const pattern = densePattern(size);
  const factor = solver.analyze(pattern, { denseColumns: size });
  const [covariance, inverse] = [0, 1].map(() => new Float64Array(pattern.rows.length));
  let current: number[] = [];
  let changes: Float64Array[] | undefined;
  let sampler: ReturnType<typeof createPriorSampler> | undefined;
  let drawnAt: number[][] = [];

  function factorize(parameters: ArrayLike<number>): boolean {
    if (!operator.addTo(covariance.fill(0), parameters)) return false;
    for (let j = 0; j < size; j++) covariance[pattern.columnStarts[j]] *= 1 + JITTER;
    return factor.factorize(covariance).ok;
  }

  function precision(parameters: ArrayLike<number>, out: Float64Array): number {
    [current, changes] = [Array.from(parameters), undefined];
    if (!factorize(parameters)) return NaN;
    const logDeterminant = -factor.logDeterminant();
    out.set(factor.selectedInverse(inverse));
    return logDeterminant;
  }

  /** ∂C by each parameter in turn. */
  function overChanges<Result>(use: (change: Float64Array) => Result): Result[] {
    changes ??= current.map((value, k) => {
      const [above, below] = [0, 1].map(() => new Float64Array(inverse.length));
      operator.addTo(above, current.with(k, value + STEP));
      operator.addTo(below, current.with(k, value - STEP));
      for (let e = 0; e < above.length; e++) above[e] = (above[e] - below[e]) / (2 * STEP);
      return above;
    });
    return changes.map(use);
  }

  function times(matrix: Float64Array, x: Float64Array): Float64Array {
    const product = new Float64Array(size);
    multiplySymmetric(pattern, matrix, x, product);
    return product;
  }

  // ∂Q = −Q (∂C) Q, so the gradient of log|Q| − tr(MQ) is tr((QMQ − Q) ∂C).
  function gradient(moments: Float64Array, determinant: 0 | 1): number[] {
    factorize(current);
    const full = new Float64Array(size * size);
    for (let j = 0, e = 0; j < size; j++)
      for (let i = j; i < size; i++) full[j * size + i] = full[i * size + j] = moments[e++];
    factor.solve(full);
    const sandwich = full.map((_, e) => full[(e % size) * size + Math.floor(e / size)]);
    factor.solve(sandwich);
    return overChanges((change) => {
      let sum = 0;
      for (let j = 0, e = 0; j < size; j++) {
        for (let i = j; i < size; i++, e++)
          sum += (i === j ? 1 : 2) * (sandwich[j * size + i] - determinant * inverse[e]) * change[e];
      }
      return sum;
    });
  }

  function krige(kernel: KernelForm, parameters: ArrayLike<number>, sites: Points) {
    const between = kernel.at(parameters);
    const cross = new Float64Array((sites.length / 2) * size);
    for (let s = 0, e = 0; s < sites.length; s += 2) {
      for (let j = 0; j < 2 * size; j += 2)
        cross[e++] = between(sites[s], sites[s + 1], coordinates[j], coordinates[j + 1]);
    }
    const factors = cross.slice();
    factorize(parameters);
    factor.solve(factors);
    const variances = new Float64Array(sites.length / 2).map((_, s) => {
      const [x, y] = sites.subarray(2 * s);
      return Math.max(between(x, y, x, y) - dot(cross, s * size, factors, s * size, size), 0);
    });
    return { factors, variances };
  }

  function extend(points: Points): Extension {
    const { kernel } = field;
    if (!kernel) throw new TypeError("To predict, every field needs a Markov form or a kernel.");
    const all = new Int32Array(size).map((_, j) => j);
    let prior: ReturnType<typeof createPriorSampler> | undefined;
    return {
      weightsAt: () => all,
      at(parameters) {
        const own = [Array.from(parameters)];
        const rows = (start: number, end: number) => krige(kernel, parameters, points.subarray(2 * start, 2 * end));
        let factors: Float64Array | undefined;
        return {
          rows,
          // The rest of a draw from the prior, once its own values at the data are accounted for.
          sample(random) {
            prior ??= createPriorSampler([field], solver, Float64Array.from([...coordinates, ...points]));
            const draw = prior(own, random);
            const rest = draw.subarray(size);
            factors ??= rows(0, rest.length).factors;
            for (let s = 0; s < rest.length; s++) rest[s] -= dot(factors, s * size, draw, 0, size);
            return rest;
          },
        };
      },
    };
  }

  return {
    ...{ pattern, coordinates, precision, extend },
    project(points) {
      const columns = new Int32Array(points.length / 2).map((_, i) => places.get(key(points, i)) ?? -1);
      if (columns.includes(-1)) throw new RangeError("A dense form has weights at the data's places alone.");
      return {
        rowStarts: new Int32Array(columns.length + 1).map((_, i) => i),
        columns,
        weights: new Float64Array(columns.length).fill(1),
      };
    },
    quadraticForm: (x) => dot(x, 0, times(inverse, x), 0, size),
    gradient: (moments) => gradient(moments, 1),
    sample(parameters, random) {
      const own = Array.from(parameters);
      if (own.join() !== drawnAt.join()) drawnAt = [own];
      return (sampler ??= createPriorSampler([field], solver, coordinates))(drawnAt, random);
    },
    shortcuts: {
      of: precision,
      assemble: precision,
      traceGradient: (moments) => gradient(moments, 0),
      sensitivities(x) {
        const load = times(inverse, x);
        return overChanges((change) => times(change, load));
      },
    },
  };
}
