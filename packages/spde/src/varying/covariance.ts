import type { CovarianceOperator, Projection } from "@anisofield/core";
import { requireCovered } from "../covered";
import { DRIVING } from "./markov";
import type { VaryingOperator } from "./operator";

/** Cov(Ax) = 4π A D K⁻¹ C K⁻¹ D Aᵀ, a column at a time. */
export function createCovariance(operator: VaryingOperator, projection: Projection): CovarianceOperator {
  requireCovered(projection);
  const { rowStarts, columns, weights } = projection;
  const { factor, pattern } = operator;
  const count = rowStarts.length - 1;
  const column = new Float64Array(pattern.size);
  return {
    operations: factor.operations + 8 * count * factor.entries,
    addTo(out, parameters) {
      const assembled = operator.assemble(parameters);
      const { mass, sigma } = assembled;
      if (!operator.factorize(assembled)) return false;
      const scaled = weights.map((weight, e) => weight * sigma[columns[e]]);
      for (let j = 0, entry = 0; j < count; j++) {
        column.fill(0);
        for (let e = rowStarts[j]; e < rowStarts[j + 1]; e++) column[columns[e]] += scaled[e];
        factor.solve(column);
        for (let k = 0; k < column.length; k++) column[k] *= DRIVING * mass[k];
        factor.solve(column);
        for (let i = j; i < count; i++, entry++) {
          for (let e = rowStarts[i]; e < rowStarts[i + 1]; e++) out[entry] += scaled[e] * column[columns[e]];
        }
      }
      return out.every(Number.isFinite);
    },
  };
}
