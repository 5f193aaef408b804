import type { Check } from "@anisofield/core";
import { summarizePrior, type PriorSummary } from "@anisofield/pipeline";
import { defaultPlugins } from "anisofield";
import type { Analysis } from "../choices";
import type { Scene } from "../map/scene";
import { observe } from "./files";
import { pointScene } from "./scenes";
import type { Work } from "./work";

export interface Inspection {
  readonly scene: Scene;
  readonly used: number;
  readonly unit: string | null;
  readonly checks: readonly Check[];
  readonly prior: PriorSummary;
}

/** The points and the prior as a fit would take them, or that fit's refusal. */
export async function inspect(analysis: Analysis, { signal }: Work): Promise<Inspection> {
  const observations = await observe(analysis);
  signal?.throwIfAborted();
  return {
    prior: summarizePrior(observations, { ...analysis.choices, boundary: undefined, plugins: defaultPlugins }),
    scene: await pointScene(observations),
    used: observations.values.length,
    unit: observations.frame?.unit ?? null,
    checks: observations.checks ?? [],
  };
}
