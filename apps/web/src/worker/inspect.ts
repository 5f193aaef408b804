import type { Check } from "@anisofield/core";
import { responseOf, summarizePrior, type PriorSummary } from "@anisofield/pipeline";
import { defaultPlugins } from "anisofield";
import { chosenLikelihood, type Analysis } from "../choices";
import type { Scene } from "../map/scene";
import { observe } from "./files";
import { likelihoodTraits } from "./likelihoods";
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
  const { value = "", exposure = null, transform } = analysis.choices;
  const response = responseOf(
    {
      data: { value },
      model: { transform: transform === "auto" ? "none" : (transform ?? "none") },
      parts: [chosenLikelihood(analysis.choices, likelihoodTraits()) ?? {}],
      options: { exposure },
    },
    observations.columns,
  );
  return {
    prior: summarizePrior(observations, { ...analysis.choices, boundary: undefined, plugins: defaultPlugins }),
    scene: await pointScene(observations, response),
    used: observations.values.length,
    unit: observations.frame?.unit ?? null,
    checks: observations.checks ?? [],
  };
}
