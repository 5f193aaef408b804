import { InputError, option, say, type Frame, type Polygon } from "@anisofield/core";
import { refuseOption } from "@anisofield/core/options";
import { readRegions, type Region } from "@anisofield/io";
import { extent } from "@anisofield/mesh";
import { formatNumber, type TotalCells } from "@anisofield/pipeline";
import type { BoundaryInput } from "../input";
import { trueAreas } from "./areas";
import { coverPolygons } from "./cover";

/** By default: over all regions, at one time and at all times together, and the least for the whole and for a region. */
const CELLS = { once: 20_000, overTimes: 90_000, least: 2000, inRegion: 25 };
const MOST_CELLS = 5_000_000;
/** Cells along the longer side of a first cut, which only measures the area. */
const ROUGH_CUT = 50;

async function openRegions(input: BoundaryInput, frame: Frame, name: string | undefined): Promise<Region[]> {
  if (input instanceof Uint8Array) return readRegions(input, { frame, name });
  if ("content" in input) return readRegions(input.content, { source: input.source, frame, name });
  if (name === undefined) return [{ name: null, polygons: input }];
  return refuseOption(say`Bare polygons have no property for ${option("name")}.`, "Give GeoJSON as { content }.");
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function areaOf(polygons: readonly Polygon[]): number {
  const { minX, maxX, minY, maxY } = extent(Float64Array.from(polygons.flat(3)));
  const side = Math.max(maxX - minX, maxY - minY);
  return side > 0 ? sum(coverPolygons(polygons, side / ROUGH_CUT).areas) : 0;
}

/** Each region cut into cells, with those at its edge cut to it. A small region gets smaller cells, unless `cell` is given. */
export async function cellsOfRegions(
  input: BoundaryInput,
  frame: Frame,
  { name, cell, times }: { readonly name?: string; readonly cell?: number; readonly times: number },
): Promise<TotalCells> {
  const regions = await openRegions(input, frame, name);
  const sizes = regions.map(({ polygons }) => areaOf(polygons));
  const empty = regions.find((_, r) => !(sizes[r] > 0));
  if (empty) {
    const problem = `${empty.name === null ? "The region" : `The region "${empty.name}"`} has no area.`;
    throw new InputError({ code: "invalid-geometry", problem, remedy: "Correct its polygons, or remove it." });
  }
  if (cell !== undefined && sum(sizes) / cell ** 2 > MOST_CELLS) {
    throw new InputError({
      code: "too-large",
      problem: say`${option("cell", cell)} makes about ${formatNumber(sum(sizes) / cell ** 2, 2)} cells, and the limit is ${MOST_CELLS.toLocaleString("en")}.`,
      remedy: `Give at least ${formatNumber(1.01 * Math.sqrt(sum(sizes) / MOST_CELLS))}, or leave it out.`,
    });
  }
  const usual = sum(sizes) / Math.max(Math.min(CELLS.once, CELLS.overTimes / times), CELLS.least);
  const covers = regions.map(({ polygons }, r) =>
    coverPolygons(polygons, cell ?? Math.sqrt(Math.min(usual, sizes[r] / CELLS.inRegion))),
  );
  const points = Float64Array.from(covers.flatMap((cover) => cover.points));
  const areas = await trueAreas(frame, points, Float64Array.from(covers.flatMap((cover) => cover.areas)));
  const names =
    name === undefined ? undefined : covers.flatMap((cover, r) => cover.areas.map(() => String(regions[r].name)));
  return { source: "the regions", points, areas, regions: names };
}
