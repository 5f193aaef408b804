import type { MarkovForm, Mesh, Points, Projection, SparsePattern } from "@anisofield/core";
import { multiplySymmetric } from "@anisofield/sparse";
import { createSandwich, type Sandwich } from "../sandwich";
import { slopesAtVertices } from "./gradient";
import type { Assembled, VaryingOperator } from "./operator";
import { sensitivities } from "./sensitivities";

/** The variance of the white noise that drives a field of variance one. */
export const DRIVING: number = 4 * Math.PI;

/**
 * Q = D⁻¹ K C⁻¹ K D⁻¹ / 4π, where D holds σ at the vertices. With σ in the weights and not in the projection, that stays
 * fixed, and the field serves any likelihood.
 */
export function createMarkovForm(
  mesh: Mesh,
  operator: VaryingOperator,
  project: (points: Points) => Projection,
): MarkovForm {
  const { factor, locals } = operator;
  // Describing the field and drawing from it never need Q itself.
  let built: Sandwich | undefined;
  const sandwich = (): Sandwich => (built ??= createSandwich(operator.pattern));
  let latest: Assembled;
  let values: Float64Array;

  function assemble(parameters: ArrayLike<number>, out: Float64Array): void {
    latest = operator.assemble(parameters);
    values ??= new Float64Array(out.length);
    sandwich().multiply(latest.values, latest.mass, 1 / DRIVING, values);
    divideBySigmas(sandwich().pattern, latest.sigma, values);
    out.set(values);
  }

  function precision(parameters: ArrayLike<number>, out: Float64Array): number {
    assemble(parameters, out);
    if (!operator.factorize(latest)) return NaN;
    const { mass, sigma } = latest;
    const total = mass.reduce((sum, c, j) => sum - Math.log(DRIVING * c * sigma[j] ** 2), 2 * factor.logDeterminant());
    return Number.isFinite(total) ? total : NaN;
  }

  function gradient(moments: Float64Array, withDeterminant: boolean): number[] {
    const { pattern, traceSlopes } = sandwich();
    const { mass, sigma, theta } = latest;
    const ofUnitField = moments.map((moment) => -moment / DRIVING);
    divideBySigmas(pattern, sigma, ofUnitField);
    const { byOperator, byMass } = traceSlopes(latest.values, mass, ofUnitField);
    const bySigma = new Float64Array(mass.length);
    const products = moments.map((moment, e) => moment * values[e]);
    multiplySymmetric(pattern, products, new Float64Array(mass.length).fill(2), bySigma);
    if (withDeterminant) {
      const inverse = operator.inverse(latest);
      for (let e = 0; e < inverse.length; e++) byOperator[e] += 4 * inverse[e];
      mass.forEach((c, j) => {
        const diagonal = operator.pattern.columnStarts[j];
        byOperator[diagonal] -= 2 * inverse[diagonal];
        byMass[j] -= 1 / c;
        bySigma[j] -= 2;
      });
    }
    const slopes = theta.map(() => new Float64Array(1));
    [...slopesAtVertices(operator, latest, byOperator, byMass), bySigma].forEach((atVertices, k) => {
      const byShape = locals[k].shapes().map((shape) => [inner(shape, atVertices)]);
      locals[k].chain(theta, byShape, slopes);
    });
    return slopes.map(([slope]) => slope);
  }

  return {
    get pattern() {
      return sandwich().pattern;
    },
    coordinates: mesh.vertices,
    project,
    precision,
    // As a sum of squares, which does not cancel as the entries of Q would.
    quadraticForm(x) {
      const { mass, sigma } = latest;
      const [unit, image] = [x.map((value, j) => value / sigma[j]), new Float64Array(x.length)];
      multiplySymmetric(operator.pattern, latest.values, unit, image);
      return image.reduce((sum, value, j) => sum + (value * value) / mass[j], 0) / DRIVING;
    },
    gradient: (moments) => gradient(moments, true),
    shortcuts: {
      of: precision,
      sensitivities: (x) => sensitivities(operator, latest, x),
      assemble,
      traceGradient: (moments) => gradient(moments, false),
    },
    sample(parameters, random) {
      const assembled = operator.assemble(parameters);
      if (!operator.factorize(assembled)) throw new RangeError("The field cannot be drawn at these parameters.");
      const draw = assembled.mass.map((c) => Math.sqrt(DRIVING * c) * random.normal());
      factor.solve(draw);
      return draw.map((value, j) => value * assembled.sigma[j]);
    },
  };
}

function divideBySigmas({ size, columnStarts, rows }: SparsePattern, sigma: Float64Array, values: Float64Array): void {
  for (let j = 0; j < size; j++) {
    for (let e = columnStarts[j]; e < columnStarts[j + 1]; e++) values[e] /= sigma[j] * sigma[rows[e]];
  }
}

function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += a[j] * b[j];
  return sum;
}
