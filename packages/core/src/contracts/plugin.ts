/** The version of the plugin contracts. A plugin states the one that it was written for. */
export const API_VERSION = 1;

export interface PluginBase<Kind extends string> {
  readonly kind: Kind;
  /** Unique within its kind: what users type to choose it. */
  readonly name: string;
  readonly apiVersion: typeof API_VERSION;
  /** One line for `anisofield plugins`. */
  readonly description?: string;
}

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json | undefined };

/** A box outside which a density is zero. Bounds may be infinite. */
export interface Support {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}
