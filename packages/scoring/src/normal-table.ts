import { normalCdf, normalDensity } from "./normal";

/** Beyond this many SDs, Φ is within 1e-17 of 0 or 1. */
export const TABLE_REACH = 8.5;
export const NODES_PER_SD = 128;

/**
 * Φ and φ, interleaved, at the nodes −TABLE_REACH + k/NODES_PER_SD. Every derivative of φ is φ times a Hermite
 * polynomial, so these two give a whole Taylor series around the nearest node, with no exp or erfc in a hot loop.
 */
export const NORMAL_TABLE: Float64Array = /* @__PURE__ */ tabulate();

function tabulate(): Float64Array {
  const table = new Float64Array(2 * (2 * TABLE_REACH * NODES_PER_SD + 1));
  for (let k = 0; 2 * k < table.length; k++) {
    const z = k / NODES_PER_SD - TABLE_REACH;
    table[2 * k] = normalCdf(z);
    table[2 * k + 1] = normalDensity(z);
  }
  return table;
}
