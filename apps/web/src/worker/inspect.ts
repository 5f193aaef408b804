import type { Check, Frame } from "@anisofield/core";
import { responseOf, summarizePrior, type PriorSummary } from "@anisofield/pipeline";
import { colourDomain } from "@anisofield/report/colours";
import { defaultPlugins } from "anisofield";
import { chosenLikelihood, type Analysis } from "../choices";
import type { Colouring, Scene } from "../map/scene";
import { likelihoodTraits } from "./likelihoods";
import { observe, optionsOf } from "./options";
import { pointScene } from "./scenes";
import type { Work } from "./work";

/** The prior does not depend on these. */
const NO_GEOMETRY = { boundary: undefined, mesh: undefined, mesh2: undefined };

export interface Inspection {
  readonly scene: Scene;
  readonly colouring: Colouring;
  readonly used: number;
  readonly frame?: Frame;
  readonly checks: readonly Check[];
  readonly prior: PriorSummary;
}

/** The points and the prior as a fit would take them, or that fit's refusal. */
export async function inspect(analysis: Analysis, { signal }: Work): Promise<Inspection> {
  const options = await optionsOf(analysis.choices);
  const observations = await observe(analysis.source, options);
  signal?.throwIfAborted();
  const { value = "", exposure = null, unit = null, transform } = analysis.choices;
  const response = responseOf(
    {
      data: { value },
      model: { transform: transform === "auto" ? "none" : (transform ?? "none") },
      parts: [chosenLikelihood(analysis.choices, likelihoodTraits()) ?? {}],
      options: { exposure, unit },
    },
    observations.columns,
  );
  const scene = await pointScene(observations, response);
  const log = response.scale === "log";
  const domain = colourDomain(log ? scene.values.map(Math.log) : scene.values);
  return {
    prior: summarizePrior(observations, { ...options, ...NO_GEOMETRY, plugins: defaultPlugins }),
    scene,
    colouring: { label: response.label, palette: "sequential", log, domain },
    used: observations.values.length,
    frame: observations.frame,
    checks: observations.checks ?? [],
  };
}
