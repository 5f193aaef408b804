import { InputError } from "@anisofield/core";
import { needsLaplace } from "./parameters";
import type { DesignSites, ModelSettings } from "./types";
import { MOST_NEIGHBOURS } from "./vecchia/batches";

/** A ratio of e¹⁰⁰ is still far from overflow in a squared distance. */
const LONGEST_V = 100;

// Flat arrays carry no shape, so one of the wrong length would be read as other data.

function refuse(problem: string, remedy: string): never {
  throw new InputError({ code: "invalid-data", problem, remedy });
}

export function validateSettings(settings: ModelSettings): void {
  const { points, values, design, fields, coefficientPrecision, noiseFloor = 0, form, weights } = settings;
  const count = values.length;
  if (count === 0 || points.length !== 2 * count || design.length % count !== 0) {
    refuse(
      `The model has ${count} values, ${points.length} coordinates and ${design.length} entries of the design.`,
      "Give one value or more, and two coordinates and one row of the design for each.",
    );
  }
  requireFinite({ points, values, design });
  if (weights && !(weights.length === count && weights.every((weight) => weight > 0 && weight < Infinity))) {
    refuse("The model's weights are not one positive number for each value.", "Correct them, or leave them out.");
  }
  if (needsLaplace(settings) ? weights : settings.offsets) {
    refuse("Weights are for the plain Gaussian likelihood alone, and offsets for any other.", "Leave them out.");
  }
  if (settings.neighbours && needsLaplace(settings))
    refuse("Neighbours are for the plain Gaussian likelihood alone.", "Leave them out.");
  if (settings.offsets && !(settings.offsets.length === count && settings.offsets.every(Number.isFinite))) {
    refuse("The model's offsets are not one number for each value.", "Correct them, or leave them out.");
  }
  if (!(coefficientPrecision > 0 && coefficientPrecision < Infinity && noiseFloor >= 0 && noiseFloor < Infinity)) {
    refuse(
      `The model's coefficientPrecision is ${coefficientPrecision} and its noiseFloor ${noiseFloor}.`,
      "Give a finite precision above 0, and a finite floor of 0 or more.",
    );
  }
  const forms = fields.flatMap((field) => field.markov ?? []);
  // A Markov form remembers its latest parameters, so two uses would overwrite each other's.
  if (new Set(forms).size < forms.length) {
    refuse("The model lists one field twice.", "Create a field for each component, even on the same mesh.");
  }
  if (form === "precision" && forms.length < fields.length) {
    refuse("The precision form needs a Markov form of every field.", "Leave out `form`, or use the spde field.");
  }
  if (settings.likelihood?.gaussian?.local) {
    const sparse = forms.length === fields.length && form !== "covariance" && !settings.neighbours;
    if (!sparse || needsLaplace(settings))
      refuse(
        "Noise that varies in space needs the precision form, with no known errors or limits.",
        "Use the spde field.",
      );
  }
  validateNeighbours(settings);
}

function validateNeighbours({ neighbours, fields, form, values }: ModelSettings): void {
  if (!neighbours) return;
  const { count, v = [0, 0] } = neighbours;
  if (!(Number.isInteger(count) && count >= 1 && Math.min(count, values.length - 1) <= MOST_NEIGHBOURS)) {
    refuse(`The model has ${count} neighbours.`, `Give a whole number from 1 to ${MOST_NEIGHBOURS}.`);
  }
  if (!(v.length === 2 && Math.hypot(...v) <= LONGEST_V)) {
    refuse(`The neighbours' v is (${v.join(", ")}).`, `Give two numbers, of length ${LONGEST_V} at most.`);
  }
  if (form !== undefined) refuse("The model has both `neighbours` and a `form`.", "Leave out one of them.");
  if (fields.length === 0 || !fields.every((field) => field.kernel)) {
    refuse("Neighbours need a field, and a kernel of every field.", "Leave out `neighbours`, or use the exact field.");
  }
}

export function validateSites({ points, design }: DesignSites, settings: ModelSettings): void {
  const width = settings.design.length / settings.values.length;
  if (points.length === 0 || points.length % 2 !== 0 || design.length !== (width * points.length) / 2) {
    refuse(
      `The sites have ${points.length} coordinates and ${design.length} entries of the design.`,
      `Give one site or more, with two coordinates and a row of ${width} entries for each.`,
    );
  }
  requireFinite({ points, design });
}

export function validateSpan(start: number, end: number, sites: number): void {
  if (Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end && end <= sites) return;
  refuse(`There are no sites from ${start} up to ${end}.`, `Give whole numbers from 0 to ${sites}, the lower first.`);
}

function requireFinite(arrays: Record<string, Float64Array>): void {
  for (const [name, array] of Object.entries(arrays)) {
    for (let i = 0; i < array.length; i++) {
      if (!Number.isFinite(array[i])) refuse(`${name}[${i}] is ${array[i]}.`, "Correct that row, or leave it out.");
    }
  }
}
