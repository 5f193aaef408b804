/** Products of cosines on a box, which are constant outside it. */
export type Series = {
  readonly centre: readonly [number, number];
  /** Of the first side, in radians counter-clockwise from x. */
  readonly angle: number;
  readonly sides: readonly [number, number];
  /** The most half waves along the longer side. The shorter has them in proportion. */
  readonly order: number;
};

/** Asks a part to let some of its parameters vary in space. Its description says which of them it does. */
export type Variation = {
  /** Among range, anisotropy, sigma and noise. */
  readonly of: readonly string[];
  readonly series: Series;
  /** Of each amplitude's exponential prior. */
  readonly rate: number;
};

/**
 * Parameters that are a constant plus an amplitude times a series. The weight of each wave is a parameter too: it is
 * standard normal, is named like logKappa[3], and has no quantity.
 */
export interface Surfaces {
  readonly series: Series;
  /** `name` is the one in `Variation.of`. The others name parameters, and several surfaces may share an amplitude. */
  readonly list: readonly { readonly name: string; readonly parameter: string; readonly amplitude: string }[];
}
