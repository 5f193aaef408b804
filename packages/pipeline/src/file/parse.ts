import { InputError } from "@anisofield/core";
import { parseMesh } from "@anisofield/mesh";
import type { Fit } from "../types";

const FORMAT_VERSION = 2;

/** Checks the parsed content of a fit.json. */
export async function parseFit(json: unknown, { source = "The fit" }: { source?: string } = {}): Promise<Fit> {
  const refuse = (problem: string, remedy: string): never => {
    throw new InputError({ code: "invalid-fit", problem: `${source} ${problem}.`, remedy });
  };
  const { format, formatVersion }: Record<string, unknown> = Object(json);
  if (typeof formatVersion === "number" && formatVersion > FORMAT_VERSION && format === "anisofield-fit") {
    refuse(
      `has format version ${formatVersion}, newer than this anisofield reads (${FORMAT_VERSION})`,
      "Upgrade anisofield.",
    );
  }
  if (format !== "anisofield-fit") {
    refuse("is not an anisofield fit", "Give the fit.json that a fit wrote to its output folder, or that folder.");
  }
  // The schema library takes a while to load, and most commands read no fit.
  const { findDamage } = await import("./schema");
  const damage = findDamage(json);
  if (damage) refuse(`is damaged: ${damage}`, "Restore the file, or fit again.");
  const fit = json as Fit;
  for (const mesh of fit.model.meshes) parseMesh(mesh, { source });
  return fit;
}
