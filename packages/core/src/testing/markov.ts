import type { MarkovForm, Projection } from "../contracts/field";
import { createRandom } from "../random";
import type { Facts } from "./facts";
import { denseInverse, forEachEntry, multiply, patternOf } from "./matrices";

const DRAWS = 2000;
const STEP = 1e-4;

/** What the field's `covariance` gave at some points, packed by columns. */
interface Reference {
  readonly projection: Projection;
  readonly covariance: Float64Array;
  readonly tolerance: number;
  /** Whether to check the draws too, which costs the most. */
  readonly sample: boolean;
}

const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, x, i) => sum + x * b[i], 0);

export function checkMarkovForm(facts: Facts, form: MarkovForm, point: number[], reference: Reference): void {
  const { pattern } = form;
  const { size } = pattern;
  const { rowStarts, columns, weights } = reference.projection;
  const random = createRandom("markov");
  facts.holds("each basis function has a place", form.coordinates.length === 2 * size);

  // Q is written over whatever was there.
  const precision = new Float64Array(pattern.rows.length).fill(1);
  const stated = form.precision(point, precision);
  const { inverse, logDeterminant } = denseInverse(pattern, precision);
  facts.close("precision returns the log-determinant of Q", [stated], [logDeterminant], 1e-7 * size);

  const x = Float64Array.from({ length: size }, () => random.normal());
  const quadratic = dot(x, multiply(pattern, precision, x));
  facts.close("its quadratic form is xᵀQx", [form.quadraticForm(x)], [quadratic], 1e-8 * quadratic);

  const pairs = patternOf(rowStarts.length - 1, () => true);
  const projected = new Float64Array(pairs.rows.length);
  forEachEntry(pairs, (entry, i, j) => {
    for (let a = rowStarts[i]; a < rowStarts[i + 1]; a++) {
      for (let b = rowStarts[j]; b < rowStarts[j + 1]; b++) {
        projected[entry] += weights[a] * weights[b] * inverse[columns[a] * size + columns[b]];
      }
    }
  });
  facts.close("its Markov form gives its covariance", projected, reference.covariance, reference.tolerance);

  if (form.gradient) {
    // With M = xxᵀ, tr(MQ) is xᵀQx.
    const [moments, moved] = [precision.slice(), precision.slice()];
    forEachEntry(pattern, (entry, i, j) => (moments[entry] = x[i] * x[j]));
    const gradient = form.gradient(moments);
    const at = (k: number, step: number): number =>
      form.precision(point.with(k, point[k] + step), moved) - dot(x, multiply(pattern, moved, x));
    const differences = point.map((_, k) => (at(k, STEP) - at(k, -STEP)) / (2 * STEP));
    facts.close("its gradient equals differences", gradient, differences, 1e-6 * (size + quadratic));
  }

  if (!reference.sample) return;
  const draw = (label: string): Float64Array => form.sample(point, createRandom(label)).slice();
  facts.close("its draws depend on the random stream alone", draw("again"), draw("again"), 0);
  // E[u_i²] = (Q⁻¹)_ii tests the scale of each weight, and E[uᵀQu] = size tests how they are coupled.
  const squares = new Float64Array(size);
  let energy = 0;
  for (let d = 0; d < DRAWS; d++) {
    const u = form.sample(point, random);
    u.forEach((weight, i) => (squares[i] += weight ** 2 / inverse[i * size + i] / DRAWS));
    energy += dot(u, multiply(pattern, precision, u)) / size / DRAWS;
  }
  const sixErrors = 6 * Math.sqrt(2 / DRAWS);
  facts.close("its draws have the variances of Q⁻¹", squares, new Float64Array(size).fill(1), sixErrors);
  facts.close("its draws have the precision Q", [energy], [1], sixErrors / Math.sqrt(size));
}
