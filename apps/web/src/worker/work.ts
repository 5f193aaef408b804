import type { Plugin, WorkOptions } from "@anisofield/core";

/** What each call gets besides its input, and passes on to the library. */
export interface Work extends WorkOptions {
  readonly plugins: readonly Plugin[];
}
