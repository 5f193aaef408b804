import { InputError } from "@anisofield/core";
import { encodeCsv, formatGeoTiff } from "@anisofield/io";
import { coordinateColumns, joinColumns } from "../columns";
import { rasterize } from "../predict/grid";
import type { Simulation, SimulationFormat } from "./types";

export interface SimulationFile {
  /** Without an extension: field, field_2, covariance or observations. */
  readonly name: string;
  readonly content: Uint8Array | string;
}

const numbered = (name: string, layers: readonly Float64Array[]): { name: string; values: Float64Array }[] =>
  layers.map((values, r) => ({ name: layers.length > 1 ? `${name}_${r + 1}` : name, values }));

/** In CSV, the table "field" of the grid and any table "observations". In an image format, one file for each layer. */
export async function formatSimulation(
  { summary, frame, lattice, points, fields, covariances, observations }: Simulation,
  {
    format,
    grid = true,
  }: { readonly format: SimulationFormat; /** False leaves the grid out. */ readonly grid?: boolean },
): Promise<SimulationFile[]> {
  const layers = grid ? [...numbered("field", fields), ...numbered("covariance", covariances)] : [];
  const files: SimulationFile[] = [];
  if (format === "csv") {
    if (grid) files.push({ name: "field", content: encodeCsv(joinColumns(coordinateColumns(frame, points), layers)) });
    if (observations) {
      const constants = (["trials", "exposure"] as const).flatMap((name) => {
        const constant = summary.likelihood?.[name];
        return constant ? [{ name, values: new Float64Array(observations.points.length / 2).fill(constant) }] : [];
      });
      const results = [
        ...numbered("value", observations.values),
        ...constants,
        ...numbered("field", observations.fields),
      ];
      files.push({ name: "observations", content: encodeCsv(joinColumns(observations.columns, results)) });
    }
    return files;
  }
  if (format !== "geotiff" && format !== "png") {
    const problem = `There is no format "${String(format)}".`;
    throw new InputError({ code: "invalid-option", problem, remedy: "Give csv, geotiff or png." });
  }
  const encode = format === "png" ? (await import("@anisofield/report")).quickLookPng : formatGeoTiff;
  for (const { name, values } of layers) {
    const raster = { ...lattice, name, values: rasterize(lattice, values) };
    files.push({ name, content: await encode(raster) });
  }
  return files;
}
