import { API_VERSION } from "@anisofield/core";

/**
 * Cholesky within the envelope: each row is stored from its first entry to the diagonal. Short, and slow on large meshes.
 *
 * @type {import("@anisofield/core").SolverPlugin}
 */
export default {
  kind: "solver",
  name: "envelope",
  apiVersion: API_VERSION,
  description: "Cholesky within the envelope, with the unknowns sorted from west to east",
  analyze,
};

function analyze({ size, columnStarts, rows }, { coordinates = [] } = {}) {
  // Neighbours in the plane get near numbers, which keeps rows short. Unknowns with no place go last.
  const x = (unknown) => coordinates[2 * unknown] ?? Number.MAX_VALUE;
  const order = Array.from({ length: size }, (_, unknown) => unknown).sort((a, b) => x(a) - x(b));
  const place = new Int32Array(size);
  order.forEach((unknown, i) => (place[unknown] = i));

  const pairs = [];
  const first = Int32Array.from(order.keys());
  for (let column = 0; column < size; column++) {
    for (let e = columnStarts[column]; e < columnStarts[column + 1]; e++) {
      const [j, i] = [place[column], place[rows[e]]].sort((a, b) => a - b);
      pairs.push([i, j]);
      first[i] = Math.min(first[i], j);
    }
  }
  // L[i][j] is factor[base[i] + j].
  let entries = 0;
  const base = first.map((start, i) => (entries += i - start + 1) - i - 1);
  const slots = pairs.map(([i, j]) => base[i] + j);
  const factor = new Float64Array(entries);
  const work = new Float64Array(size);
  let factored = false;

  function factorize(values) {
    factored = false;
    factor.fill(0);
    slots.forEach((slot, e) => (factor[slot] = values[e]));
    for (let i = 0; i < size; i++) {
      for (let j = first[i]; j <= i; j++) {
        let rest = factor[base[i] + j];
        for (let k = Math.max(first[i], first[j]); k < j; k++) rest -= factor[base[i] + k] * factor[base[j] + k];
        // A result and not an exception: an engine steps away from such parameters.
        if (j === i && !(rest > 0 && rest < Infinity)) return { ok: false, reason: "not-positive-definite" };
        factor[base[i] + j] = j === i ? Math.sqrt(rest) : rest / factor[base[j] + j];
      }
    }
    factored = true;
    return { ok: true };
  }

  function requireFactor() {
    if (!factored) throw new Error("The envelope solver has no factor.");
  }

  /** Applies L⁻ᵀ to each vector, after L⁻¹ if `forward`. */
  function substitute(vectors, forward) {
    requireFactor();
    for (let start = 0; start < vectors.length; start += size) {
      for (let i = 0; i < size; i++) work[i] = vectors[start + order[i]];
      for (let i = 0; forward && i < size; i++) {
        for (let k = first[i]; k < i; k++) work[i] -= factor[base[i] + k] * work[k];
        work[i] /= factor[base[i] + i];
      }
      for (let i = size - 1; i >= 0; i--) {
        vectors[start + order[i]] = work[i] /= factor[base[i] + i];
        for (let k = first[i]; k < i; k++) work[k] -= factor[base[i] + k] * work[i];
      }
    }
  }

  return {
    entries,
    operations: first.reduce((sum, start, i) => sum + (i - start + 1) ** 2, 0),
    factorize,
    logDeterminant() {
      requireFactor();
      return order.reduce((sum, _, i) => sum + 2 * Math.log(factor[base[i] + i]), 0);
    },
    solve: (vectors) => substitute(vectors, true),
    solveTransposedFactor: (vectors) => substitute(vectors, false),
    // One solve for each column. Takahashi's recurrences would be far quicker.
    selectedInverse(out = new Float64Array(rows.length)) {
      const column = new Float64Array(size);
      for (let j = 0; j < size; j++) {
        column.fill(0)[j] = 1;
        substitute(column, true);
        for (let e = columnStarts[j]; e < columnStarts[j + 1]; e++) out[e] = column[rows[e]];
      }
      return out;
    },
  };
}
