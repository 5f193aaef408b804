import { layerCount, type Layers } from "./chain";

/** Between two times that cut a mesh's graph, this many are dissected in space. From 4 to 11 cost nearly the same. */
const SLAB = 6;

/**
 * The stage at which each layer is best eliminated: dense layers one after another, and a mesh in slabs of a few times.
 * Either way the cost grows in proportion to the times. The shared field touches them all, and comes last.
 */
export function layerStages(layers: Layers, dense: boolean): number[] {
  const count = layers.times.length;
  const slabs = Math.max(Math.round((count + 1) / (SLAB + 1)), 1);
  const slabOf = (t: number): number => Math.floor((t * slabs) / (count + 1));
  const cuts = (t: number): boolean => dense || (layers.persistent && slabOf(t + 1) < slabOf(t + 2) && t + 1 < count);
  return Array.from({ length: layerCount(layers) }, (_, t) => (t === count || cuts(t) ? t + 1 : 0));
}

/** Of a factorization, for `size` weights in each layer. The constants for a mesh are measured. */
export function factorOperations({ times, shared, persistent }: Layers, size: number, dense: boolean): number {
  // The dense blocks that eliminating one time touches, besides its own.
  const border = Number(shared) + Number(persistent);
  if (dense) return times.length * (1 / 3 + border + border * border) * size ** 3;
  const planar = 100 * size ** 1.5;
  const whole = (times.length + Number(shared)) ** 3 * planar;
  const staged = persistent
    ? times.length * (SLAB ** 2 * planar + (shared ? 1.4 : 0.6) * size ** 3)
    : times.length * (planar + border * 12 * size ** 2.5) + (border * size ** 3) / 3;
  return Math.min(whole, staged);
}
