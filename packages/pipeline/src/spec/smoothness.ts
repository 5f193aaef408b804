import { option, say, type Json, type Part } from "@anisofield/core";
import { refuseOption } from "@anisofield/core/options";
import type { DescribedModel } from "./describe";
import type { ModelOptions } from "./options";

const SMOOTHNESS = option("smoothness");
/** The field that a smoothness selects. */
const CLOSED_FORM = "exact";
const MESH_OPTIONS = ["mesh", "mesh2", "maxEdge", "maxEdge2", "extension", "minAngle", "maxVertices"] as const;

/** The name and the options of the field. Without a name it is the first among the plugins. */
export function fieldChoice(options: ModelOptions): Partial<Part> {
  const { field, fieldOptions, smoothness } = options;
  if (smoothness === undefined) return { name: field, options: fieldOptions };
  const given = Object(fieldOptions) as Record<string, Json>;
  if ((given.smoothness ?? smoothness) !== smoothness) {
    refuseOption(say`${SMOOTHNESS} and ${option("fieldOptions")} give different smoothnesses.`, "Leave one out.");
  }
  return {
    name: field ?? (MESH_OPTIONS.some((name) => options[name] !== undefined) ? undefined : CLOSED_FORM),
    // Smoothness 1 is the paper's model, whose fit an older release can read.
    options: smoothness === 1 ? fieldOptions : { ...given, smoothness },
  };
}

/** A field ignores the options that it does not know, so its description must show that it took this one. */
export function requireSmoothness({ fields }: DescribedModel, options: ModelOptions): void {
  const { smoothness } = options;
  if (smoothness === undefined) return;
  const other = fields.find(({ shape }) =>
    smoothness === "estimate" ? typeof shape?.smoothness !== "object" : shape?.smoothness !== smoothness,
  );
  if (!other) return;
  refuseOption(
    say`The field "${other.name}" cannot take ${option("smoothness", smoothness)}.`,
    say`Leave it out, or use ${option("field", CLOSED_FORM)}.`,
  );
}
