import type { Mapped } from "../worker/maps";
import type { Colouring, Look } from "./scene";

export const LAYERS = ["Mean", "Uncertainty", "Exceedance", "Simulation", "Mesh"] as const;

export type LayerName = (typeof LAYERS)[number];

/** A layer, and the places of the chosen threshold and simulation. */
export interface Selection {
  readonly name: LayerName;
  readonly threshold: number;
  readonly sample: number;
}

export function hasLayer({ prediction, scene }: Mapped, name: LayerName): boolean {
  if (name === "Exceedance") return prediction.thresholds.length > 0;
  if (name === "Simulation") return prediction.samples.length > 0;
  return name !== "Mesh" || scene.mesh !== undefined;
}

export function layerLook({ prediction, colourings, shifted }: Mapped, { name, threshold, sample }: Selection): Look {
  const { mean, sd, exceedance, thresholds, samples } = prediction;
  const look = (layer: Float64Array, colouring: Colouring, before: string, after = ""): Look => ({
    layer,
    colouring: { ...colouring, label: `${before} ${colouring.label}${after}` },
    // A measurement shares the colours only of a layer on its own scale.
    points: colouring.palette === "sequential" && !shifted ? "coloured" : "plain",
  });
  switch (name) {
    case "Mean":
      return look(mean, colourings.mean, "Mean of");
    case "Uncertainty":
      return look(sd, colourings.sd, "Standard deviation of");
    case "Exceedance":
      return look(
        exceedance[threshold],
        colourings.exceedance,
        "Probability that",
        ` is above ${thresholds[threshold]}`,
      );
    case "Simulation":
      return look(samples[sample], colourings.sample, `Simulation ${sample + 1} of`);
    case "Mesh":
      return { mesh: true, points: "plain" };
  }
}
