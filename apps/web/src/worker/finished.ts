import { describeFit, type Fit } from "@anisofield/pipeline";

/** A fit, and what it says in plain words. */
export interface Finished {
  readonly fit: Fit;
  readonly finding: ReturnType<typeof describeFit>;
}

export const finish = (fit: Fit): Finished => ({ fit, finding: describeFit(fit.summary) });
