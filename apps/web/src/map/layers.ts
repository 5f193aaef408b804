import { colourDomain, type Palette } from "@anisofield/report/colours";
import type { Mapped } from "../worker/maps";
import type { Colouring, Look, Scene } from "./scene";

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

export function valueColouring(
  { log }: Pick<Scene, "log">,
  values: Float64Array,
  label: string,
  palette: Palette = "sequential",
): Colouring {
  return { label, palette, log, domain: colourDomain(log ? values.map(Math.log) : values, { palette }) };
}

export function layerLook(
  { prediction, scene, shifted }: Mapped,
  column: string,
  { name, threshold, sample }: Selection,
): Look {
  const value = shifted && scene.log ? column : scene.subject;
  const { mean, sd, exceedance, thresholds, samples, summary } = prediction;
  const subject = summary.fieldOnly ? "the field" : value;
  const surface = summary.fieldOnly ? "diverging" : "sequential";
  const look = (layer: Float64Array, label: string, palette: Palette, domain?: Colouring["domain"]): Look => ({
    layer,
    colouring: domain
      ? { label, palette, domain }
      : valueColouring({ log: scene.log && !summary.fieldOnly }, layer, label, palette),
    // A measurement shares the colours only of a layer on its own scale.
    points: palette === "sequential" && !shifted ? "coloured" : "plain",
  });
  switch (name) {
    case "Mean":
      return look(mean, `Mean of ${subject}`, surface);
    case "Uncertainty":
      return look(sd, `Standard deviation of ${subject}`, "uncertainty");
    case "Exceedance":
      return look(
        exceedance[threshold],
        `Probability that ${value} is above ${thresholds[threshold]}`,
        "diverging",
        [0, 1],
      );
    case "Simulation":
      return look(samples[sample], `Simulation ${sample + 1} of ${subject}`, surface);
    case "Mesh":
      return { mesh: true, points: "plain" };
  }
}
