import type { CovarianceOperator } from "@anisofield/core";
import { choleskyOf } from "../observe";

const STEP = 0.3;
// Below about KNEE / length the covariance no longer changes with κ, but for its level.
const KNEE = 0.5;
// The step in v widens beyond about this.
const V_SCALE = 4;
// In steps from zero. Beyond, points are too scattered to share nodes, and are evaluated directly.
const REACH = [32, 20, 20];
const KEY_BASE = 64;

/**
 * The finite-element covariance among a few fixed points, interpolated in (κ, v1, v2).
 *
 * Without its level it is σ²κ² S(κ², v), where S is smooth and has a limit at κ = 0. The lattice holds S = L D Lᵀ as
 * log D and the unit triangle L, so that every interpolated matrix is positive definite. Nodes are computed when they
 * are first needed, and a value does not depend on which others are there.
 */
export function interpolatedCovariance(direct: CovarianceOperator, size: number, length: number): CovarianceOperator {
  const withoutLevel = direct.addWithoutLevel?.bind(direct);
  if (!withoutLevel) return direct;
  const entries = (size * (size + 1)) / 2;
  const scales = [KNEE / length, V_SCALE, V_SCALE];
  const steps = [STEP, STEP / V_SCALE, STEP / V_SCALE];
  const nodes = new Map<number, Float64Array | null>();
  const blend = new Float64Array(entries + 1);
  const firsts = new Int32Array(3);
  const weights = new Float64Array(12);

  // Nodes lie at half steps, so that none has κ = 0, and those at negative κ mirror the others.
  function computeNode(place: readonly number[]): Float64Array | null {
    const [kappa, v1, v2] = place.map((index, axis) => scales[axis] * Math.sinh((index + 0.5) * steps[axis]));
    const packed = new Float64Array(entries);
    const level = withoutLevel?.(packed, [Math.log(kappa), v1, v2, -Math.log(kappa)]) ?? NaN;
    const factor = level > 0 ? choleskyOf(packed, size) : undefined;
    if (!factor) return null;
    const node = new Float64Array(entries + 1);
    for (let j = 0, e = 0; j < size; j++) {
      node[e++] = 2 * Math.log(factor.get(j, j));
      for (let i = j + 1; i < size; i++) node[e++] = factor.get(i, j) / factor.get(j, j);
    }
    node[entries] = Math.log(level * kappa ** 4);
    return node;
  }

  function nodeAt(signed: number, b: number, c: number): Float64Array | null {
    const a = signed < 0 ? -1 - signed : signed;
    const key = (a * KEY_BASE + b) * KEY_BASE + c;
    let node = nodes.get(key);
    if (node === undefined) nodes.set(key, (node = computeNode([a, b, c])));
    return node;
  }

  /** Lagrange's cubic through four nodes on each axis. False where the lattice does not serve. */
  function interpolate(parameters: ArrayLike<number>): boolean {
    for (let axis = 0; axis < 3; axis++) {
      const value = axis === 0 ? Math.exp(parameters[0]) : parameters[axis];
      const place = Math.asinh(value / scales[axis]) / steps[axis] - 0.5;
      if (!(Math.abs(place) < REACH[axis])) return false;
      firsts[axis] = Math.floor(place) - 1;
      const t = place - Math.floor(place);
      weights[4 * axis] = (-t * (t - 1) * (t - 2)) / 6;
      weights[4 * axis + 1] = ((t + 1) * (t - 1) * (t - 2)) / 2;
      weights[4 * axis + 2] = (-(t + 1) * t * (t - 2)) / 2;
      weights[4 * axis + 3] = ((t + 1) * t * (t - 1)) / 6;
    }
    blend.fill(0);
    const c = firsts[2];
    for (let i = 0; i < 4; i++) {
      for (let j = 0; j < 4; j++) {
        const a = firsts[0] + i;
        const b = firsts[1] + j;
        const n0 = nodeAt(a, b, c);
        const n1 = nodeAt(a, b, c + 1);
        const n2 = nodeAt(a, b, c + 2);
        const n3 = nodeAt(a, b, c + 3);
        if (!n0 || !n1 || !n2 || !n3) return false;
        const weight = weights[i] * weights[4 + j];
        const w0 = weight * weights[8];
        const w1 = weight * weights[9];
        const w2 = weight * weights[10];
        const w3 = weight * weights[11];
        for (let e = 0; e <= entries; e++) blend[e] += w0 * n0[e] + w1 * n1[e] + w2 * n2[e] + w3 * n3[e];
      }
    }
    return true;
  }

  const addWithoutLevel = (out: Float64Array, parameters: ArrayLike<number>): number => {
    if (!interpolate(parameters)) return withoutLevel(out, parameters);
    const logScale = 2 * (parameters[3] + parameters[0]);
    // Column k of L adds its outer product to the trailing columns, which start where it does.
    for (let k = 0, start = 0; k < size; start += size - k++) {
      const pivot = Math.exp(logScale + blend[start]);
      const end = start + size - k;
      blend[start] = 1;
      for (let j = start, e = start; j < end; j++) {
        const multiple = pivot * blend[j];
        for (let i = j; i < end; i++) out[e++] += multiple * blend[i];
      }
    }
    return Math.exp(logScale + blend[entries] - 4 * parameters[0]);
  };

  return {
    operations: 128 * entries + size ** 3 / 3,
    addWithoutLevel,
    addTo(out, parameters) {
      const level = addWithoutLevel(out, parameters);
      for (let e = 0; e < entries; e++) out[e] += level;
      return Number.isFinite(level);
    },
  };
}
