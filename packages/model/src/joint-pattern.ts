import type { MarkovForm, Projection, SparsePattern } from "@anisofield/core";
import { buildPattern, entryIndex } from "@anisofield/sparse";
import { eachRowPair, latentOffsets } from "./latent";
import type { ModelSettings } from "./types";

/** What stays fixed in Q_post = Q_x + BᵀWB/σ_ε², over x = (u_1, u_2, …, β). */
export interface JointPattern {
  readonly pattern: SparsePattern;
  /** For each field, where each entry of its Q lies in `pattern`. */
  readonly placements: readonly Int32Array[];
  /** The entries of BᵀWB that are not zero, and their places in `pattern`. */
  readonly gram: { readonly places: Int32Array; readonly values: Float64Array };
  /** BᵀWy. */
  readonly response: Float64Array;
}

/**
 * The selected inverse is known only on the pattern. So the coefficients are coupled to every weight, and the pairs
 * that `extra` sites need are included, as explicit zeros where no observation couples them.
 */
export function createJointPattern(
  { design, values, weights: rowWeights }: ModelSettings,
  forms: readonly MarkovForm[],
  observed: Projection,
  extra?: Projection,
): JointPattern {
  const offsets = latentOffsets(forms);
  const latent = offsets[forms.length];
  const width = design.length / values.length;
  const size = latent + width;
  const eachPriorEntry = (f: number, visit: (i: number, j: number, entry: number) => void): void => {
    const { size: count, columnStarts, rows } = forms[f].pattern;
    for (let j = 0; j < count; j++) {
      for (let e = columnStarts[j]; e < columnStarts[j + 1]; e++) visit(offsets[f] + rows[e], offsets[f] + j, e);
    }
  };

  const pattern = buildPattern(size, (add) => {
    forms.forEach((_, f) => eachPriorEntry(f, add));
    for (const projection of extra ? [observed, extra] : [observed]) {
      eachRowPair(projection, (a, b) => add(projection.columns[a], projection.columns[b]));
    }
    for (let i = latent; i < size; i++) for (let j = 0; j < i; j++) add(i, j);
  });
  const placements = forms.map((form, f) => {
    const placement = new Int32Array(form.pattern.rows.length);
    eachPriorEntry(f, (i, j, entry) => (placement[entry] = entryIndex(pattern, i, j)));
    return placement;
  });

  const { rowStarts, columns, weights } = observed;
  const gram = new Float64Array(pattern.rows.length);
  const response = new Float64Array(size);
  eachRowPair(observed, (a, b, i) => {
    gram[entryIndex(pattern, columns[a], columns[b])] += (rowWeights?.[i] ?? 1) * weights[a] * weights[b];
  });
  const addColumn = (i: number, column: number, entry: number): void => {
    const weight = (rowWeights?.[i] ?? 1) * entry;
    response[column] += weight * values[i];
    // The coefficients' rows close every column.
    const first = pattern.columnStarts[column + 1] - width;
    for (let k = Math.max(0, column - latent); k < width; k++) gram[first + k] += weight * design[i * width + k];
  };
  for (let i = 0; i < values.length; i++) {
    for (let e = rowStarts[i]; e < rowStarts[i + 1]; e++) addColumn(i, columns[e], weights[e]);
    for (let k = 0; k < width; k++) addColumn(i, latent + k, design[i * width + k]);
  }
  const places = new Int32Array(gram.reduce((count, value) => count + Number(value !== 0), 0));
  for (let e = 0, next = 0; e < gram.length; e++) if (gram[e] !== 0) places[next++] = e;
  return { pattern, placements, gram: { places, values: Float64Array.from(places, (e) => gram[e]) }, response };
}
