import type { Description, Json, Likelihood, Quantity } from "@anisofield/core";
import { reported, shapeOf, type ReportedQuantity, type Shape } from "./quantities";

/** The quantity lies on this side of the value with the tail probability. */
export interface Threshold {
  readonly quantity: string;
  readonly side: "below" | "above";
  readonly value: number;
  /** The option that sets it. */
  readonly option: string;
  /** Those that it holds back. */
  readonly parameters: readonly string[];
}

/** The prior of some of a part's parameters, as it was in force. */
export interface StatedPrior {
  /** The name of the prior plugin, and the options that it was given. */
  readonly plugin?: string;
  readonly options?: Readonly<Record<string, Json | undefined>>;
  /** Only those that the prior depends on. */
  readonly thresholds: readonly Threshold[];
  /** For a prior of the part's own. */
  readonly text?: string;
}

/** What a fit keeps of a part's description. Every name in it has the part's suffix. */
export interface PartSummary extends Pick<Description, "sd" | "geometry" | "perRow" | "surfaces" | "time"> {
  readonly kind: "field" | "term" | "likelihood";
  readonly name: string;
  readonly title: string;
  readonly suffix: string;
  /** Tells it from the model's other fields: "short scale". Empty where there are none. */
  readonly label: string;
  /** Of a likelihood that is not Gaussian. */
  readonly link?: Likelihood["link"];
  /** One for each parameter, in their order. */
  readonly quantities: readonly Quantity[];
  readonly priors: readonly StatedPrior[];
}

/** A part of a model, ready to be read. */
export interface ModelPart extends Pick<
  PartSummary,
  "kind" | "name" | "title" | "suffix" | "label" | "priors" | "perRow" | "link" | "surfaces" | "time"
> {
  /** In the order of the summary. */
  readonly quantities: readonly ReportedQuantity[];
  readonly sd?: ReportedQuantity;
  readonly shape?: Shape;
}

export function readPart({ geometry, sd, ...part }: PartSummary): ModelPart {
  const own = part.quantities.map((quantity) => reported(quantity, geometry?.v?.includes(quantity.parameter) ?? false));
  const shape = shapeOf(geometry, own, part.suffix);
  const { v2, ratio, azimuth, major, minor } = shape?.direction ?? {};
  const derived = [ratio, azimuth, major, minor].flatMap((quantity) => quantity ?? []);
  const quantities = own.flatMap((quantity) => (quantity === v2 ? [quantity, ...derived] : [quantity]));
  return { ...part, quantities, shape, sd: own.find(({ name }) => name === sd) };
}

export const fieldsAmong = <Each extends Pick<ModelPart, "kind">>(parts: readonly Each[]): Each[] =>
  parts.filter(({ kind }) => kind === "field");

/** The SD of a measurement about the surface, where the likelihood or a term has one. */
export const noiseOf = (parts: readonly ModelPart[]): ReportedQuantity | undefined =>
  parts.find(({ kind, perRow }) => perRow || kind === "likelihood")?.sd;

/** The name that users know a parameter by. */
export const publicName = (parts: readonly ModelPart[], parameter: string): string =>
  parts.flatMap(({ quantities }) => quantities).find(({ own }) => own?.parameter === parameter)?.name ?? parameter;
