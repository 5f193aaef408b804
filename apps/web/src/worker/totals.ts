import { total, type Fit } from "anisofield";
import type { Totals } from "@anisofield/pipeline";
import type { MapChoices } from "../choices";
import { mapFilesOf } from "./files";
import type { Work } from "./work";

export interface TotalRequest {
  readonly fit: Fit;
  readonly choices: MapChoices;
  readonly threshold?: number;
}

/** What `anisofield total` gives over the map's grid table, or else over its boundary. */
export async function sumMap({ fit, choices, threshold }: TotalRequest, work: Work): Promise<Totals> {
  const { at, boundary, raster } = await mapFilesOf(choices);
  const where = at ? { at, area: "auto" } : { regions: boundary, cell: choices.cell };
  return total(fit, { ...where, raster, times: choices.times, exceed: threshold, below: threshold, ...work });
}
