import { correlationOver, renewalOver, type Dynamics } from "./dynamics";

/** The layers of weights: z at each of the times, and then u if there is one. */
export interface Layers {
  readonly times: Float64Array;
  readonly shared: boolean;
  /** Without it the times are independent given u, which makes the factor far sparser. */
  readonly persistent: boolean;
}

export const layerCount = ({ times, shared }: Layers): number => times.length + Number(shared);

/** A combination of layers that is independent of the others' combinations. */
export interface Innovation {
  /** `slope` is the factor's derivative by −log rate. */
  readonly terms: readonly { readonly layer: number; readonly factor: number; readonly slope: number }[];
  readonly precision: number;
  /** Of the precision's logarithm, by log SD(u), log SD(w) and −log rate. */
  readonly slopes: readonly [number, number, number];
}

/**
 * The precision T among the layers, as Σ precision · d dᵀ over triangular rows d. So log|T| is the sum of the
 * precisions' logarithms, and a quadratic form is a sum of squares.
 */
export function innovations({ times, shared, persistent }: Layers, dynamics: Dynamics): Innovation[] {
  const { passing, rate } = dynamics;
  const u = times.length;
  // (z_t − u) − c (z_{t−1} − u)
  const ofTimes = Array.from(times, (time, t): Innovation => {
    const linked = persistent && t > 0;
    const gap = linked ? time - times[t - 1] : Infinity;
    const [c, renewal] = [correlationOver(rate, gap), renewalOver(rate, gap)];
    const slope = c > 0 ? c * rate * gap : 0;
    return {
      terms: [
        ...(linked ? [{ layer: t - 1, factor: -c, slope: -slope }] : []),
        { layer: t, factor: 1, slope: 0 },
        ...(shared ? [{ layer: u, factor: c - 1, slope }] : []),
      ],
      precision: 1 / (passing * renewal),
      slopes: [0, -2, (2 * c * slope) / renewal],
    };
  });
  const ofShared: Innovation = {
    terms: [{ layer: u, factor: 1, slope: 0 }],
    precision: 1 / dynamics.shared,
    slopes: [-2, 0, 0],
  };
  return shared ? [...ofTimes, ofShared] : ofTimes;
}

/** The entry of T at a pair of layers, with its three derivatives. */
export interface Link {
  readonly row: number;
  readonly column: number;
  value: number;
  readonly slopes: number[];
}

/** The lower triangle of T, by columns. Which entries there are depends on the layers alone. */
export function links(chain: readonly Innovation[]): Link[] {
  const found = new Map<number, Link>();
  for (const { terms, precision, slopes } of chain) {
    terms.forEach((a, k) => {
      for (const b of terms.slice(0, k + 1)) {
        const key = b.layer * chain.length + a.layer;
        const link = found.get(key) ?? { row: a.layer, column: b.layer, value: 0, slopes: [0, 0, 0] };
        const value = precision * a.factor * b.factor;
        link.value += value;
        slopes.forEach((slope, p) => (link.slopes[p] += slope * value));
        link.slopes[2] += precision * (a.slope * b.factor + a.factor * b.slope);
        found.set(key, link);
      }
    });
  }
  return [...found].sort(([a], [b]) => a - b).map(([, link]) => link);
}

export const layerOf = (x: Float64Array, size: number, layer: number): Float64Array =>
  x.subarray(layer * size, (layer + 1) * size);

export function addScaled(out: Float64Array, scale: number, x: Float64Array): void {
  for (let j = 0; j < out.length; j++) out[j] += scale * x[j];
}

/** The value of one innovation at the weights x. */
export function combine({ terms }: Innovation, x: Float64Array, out: Float64Array): Float64Array {
  out.fill(0);
  for (const { layer, factor } of terms) addScaled(out, factor, layerOf(x, out.length, layer));
  return out;
}

/** The weights whose innovations these are, in place. */
export function accumulate(chain: readonly Innovation[], shared: boolean, x: Float64Array): Float64Array {
  const size = x.length / chain.length;
  // u is its own innovation, and each time needs only u and the time before it.
  chain.slice(0, shared ? -1 : undefined).forEach(({ terms }, t) => {
    for (const { layer, factor } of terms)
      if (layer !== t) addScaled(layerOf(x, size, t), -factor, layerOf(x, size, layer));
  });
  return x;
}

/** −T⁻¹ (∂T) x for the three parameters. With T = DᵀΛD that is −D⁻¹ (∂D x + Λ⁻¹ ∂Λ D x + Λ⁻¹ D⁻ᵀ ∂Dᵀ Λ D x). */
export function chainSensitivities(chain: readonly Innovation[], shared: boolean, x: Float64Array): Float64Array[] {
  const size = x.length / chain.length;
  const at = (vector: Float64Array, layer: number): Float64Array => layerOf(vector, size, layer);
  const changes = [0, 1, 2].map(() => new Float64Array(x.length));
  const [pulled, innovation] = [new Float64Array(x.length), new Float64Array(size)];
  chain.forEach((each, t) => {
    combine(each, x, innovation);
    each.slopes.forEach((slope, p) => addScaled(at(changes[p], t), -slope, innovation));
    for (const { layer, slope } of each.terms) {
      addScaled(at(changes[2], t), -slope, at(x, layer));
      addScaled(at(pulled, layer), slope * each.precision, innovation);
    }
  });
  for (let t = chain.length - (shared ? 2 : 1); t >= 0; t--) {
    for (const { layer, factor } of chain[t].terms)
      if (layer !== t) addScaled(at(pulled, layer), -factor, at(pulled, t));
  }
  chain.forEach(({ precision }, t) => addScaled(at(changes[2], t), -1 / precision, at(pulled, t)));
  return changes.map((change) => accumulate(chain, shared, change));
}
