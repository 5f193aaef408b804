import type { MarkovForm, Projection, SparsePattern } from "@anisofield/core";
import { buildPattern, entryIndex } from "@anisofield/sparse";
import { eachRowPair, latentOffsets, runsOf } from "./latent";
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
 * that any `sites` need are included, as explicit zeros where no observation couples them.
 */
export function createLatentPattern(
  forms: readonly MarkovForm[],
  width: number,
  sites: readonly Projection[],
): Pick<JointPattern, "pattern" | "placements"> {
  const offsets = latentOffsets(forms);
  const latent = offsets[forms.length];
  const size = latent + width;
  const eachPriorEntry = (f: number, visit: (i: number, j: number, entry: number) => void): void => {
    const { size: count, columnStarts, rows } = forms[f].pattern;
    for (let j = 0; j < count; j++) {
      for (let e = columnStarts[j]; e < columnStarts[j + 1]; e++) visit(offsets[f] + rows[e], offsets[f] + j, e);
    }
  };

  const coupled = sites.map((projection) => runsOf(projection).firsts);
  const pattern = buildPattern(size, (add) => {
    forms.forEach((_, f) => eachPriorEntry(f, add));
    for (const rows of coupled) eachRowPair(rows, (a, b) => add(rows.columns[a], rows.columns[b]));
    for (let i = latent; i < size; i++) for (let j = 0; j < i; j++) add(i, j);
  });
  const placements = forms.map((form, f) => {
    const placement = new Int32Array(form.pattern.rows.length);
    eachPriorEntry(f, (i, j, entry) => (placement[entry] = entryIndex(pattern, i, j)));
    return placement;
  });

  return { pattern, placements };
}

export function createJointPattern(
  { design, values, weights: rowWeights }: ModelSettings,
  forms: readonly MarkovForm[],
  observed: Projection,
  extra?: Projection,
): JointPattern {
  const width = design.length / values.length;
  const { pattern, placements } = createLatentPattern(forms, width, extra ? [observed, extra] : [observed]);
  const { size } = pattern;
  const latent = size - width;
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
  return { pattern, placements, gram: nonzeros(gram), response };
}

function nonzeros(all: Float64Array): JointPattern["gram"] {
  let count = 0;
  for (let e = 0; e < all.length; e++) if (all[e] !== 0) count++;
  const [places, values] = [new Int32Array(count), new Float64Array(count)];
  for (let e = 0, next = 0; e < all.length; e++) {
    if (all[e] === 0) continue;
    places[next] = e;
    values[next++] = all[e];
  }
  return { places, values };
}
