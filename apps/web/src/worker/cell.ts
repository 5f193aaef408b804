import { readBoundary } from "@anisofield/io";
import { extent } from "@anisofield/mesh";
import { timesOf, type Fit } from "@anisofield/pipeline";
import type { MapChoices } from "../choices";
import { bytesOf } from "./files";

/** The cells of a square map, at all its times together. A full one holds about 30 layers of them. */
const CELLS = { quick: 8000, quickInTime: 30_000, fullInTime: 200_000 };
/** The library's default, and the fewest that still make a picture. */
const [MOST_ALONG, LEAST_ALONG] = [200, 25];

/** The side of a grid's cells. Undefined where the library's default will do, or a table gives the cells. */
export async function cellFor(fit: Fit, choices: MapChoices, quick: boolean): Promise<number | undefined> {
  const { at, boundary, cell, times } = choices;
  if (at || (cell !== undefined && !quick)) return at ? undefined : cell;
  const count = times?.split(",").length ?? timesOf(fit).length;
  if (!quick && count <= 1) return undefined;
  const budget = count <= 1 ? CELLS.quick : quick ? CELLS.quickInTime : CELLS.fullInTime;
  const along = Math.max(Math.sqrt(budget / Math.max(count, 1)), LEAST_ALONG);
  if (along >= MOST_ALONG) return undefined;

  const { frame, points } = fit.data;
  const region = boundary
    ? await readBoundary(await bytesOf(boundary), { source: boundary.name, frame })
    : fit.model.boundary;
  const { minX, minY, maxX, maxY } = extent(Float64Array.from(region?.flat(3) ?? points));
  const coarse = Number((Math.max(maxX - minX, maxY - minY) / along).toPrecision(2));
  // A size that is not above zero is left for the library to refuse.
  return cell !== undefined && (cell > coarse || cell <= 0) ? cell : coarse;
}
