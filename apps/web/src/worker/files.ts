import { InputError } from "@anisofield/core";
import { readTable, type Table } from "@anisofield/io";
import type { BoundaryInput, PredictOptions, RasterInput } from "anisofield";
import type { MapChoices, Rasters, Source } from "../choices";
import type { Dropped } from "../dropped";

export const bytesOf = async (file: File): Promise<Uint8Array> => {
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    const problem = `${file.name} cannot be read. It may be a folder, too large, or changed since it was chosen.`;
    throw new InputError({ code: "unreadable", problem, remedy: "Choose the file again." });
  }
};

let latest: { key: string; table: Promise<Table> } | undefined;

/** Every change to the form asks for the table again, so the last one is kept. */
export function tableOf({ id, file, dialect }: Source): Promise<Table> {
  const key = JSON.stringify([id, dialect]);
  if (latest?.key !== key) {
    latest = { key, table: bytesOf(file).then((bytes) => readTable(bytes, { ...dialect, source: file.name })) };
  }
  return latest.table;
}

export const headOf = (file: File): Promise<string> =>
  file
    .slice(0, 200)
    .text()
    .catch(() => "");

export const isFitFile = async (file: File): Promise<boolean> =>
  file.name === "fit.json" || (await headOf(file)).includes('"anisofield-fit"');

export async function jsonOf(file: File, code: string): Promise<unknown> {
  const text = new TextDecoder().decode(await bytesOf(file));
  try {
    return JSON.parse(text);
  } catch {
    const problem = `${file.name} is truncated, or is not JSON.`;
    throw new InputError({ code, problem, remedy: "Copy the file again, or make it anew." });
  }
}

export const boundaryOf = async (file?: File): Promise<BoundaryInput | undefined> =>
  file && { content: await bytesOf(file), source: file.name };

async function openRaster({ file, sideFiles }: Dropped): Promise<RasterInput> {
  const beside = await Promise.all(sideFiles.map(async (side) => [side.name, await bytesOf(side)]));
  return { content: await bytesOf(file), source: file.name, sideFiles: Object.fromEntries(beside) };
}

export async function openRasters(rasters?: Rasters): Promise<PredictOptions["raster"]> {
  const opened = Object.entries(rasters ?? {}).map(async ([name, raster]) => [name, await openRaster(raster)]);
  return rasters && Object.fromEntries(await Promise.all(opened));
}

export interface MapFiles extends Pick<PredictOptions, "boundary" | "raster"> {
  readonly at?: Table;
}

export const mapFilesOf = async ({ at, boundary, raster }: MapChoices): Promise<MapFiles> => ({
  at: at && (await readTable(await bytesOf(at), { source: at.name })),
  boundary: await boundaryOf(boundary),
  raster: await openRasters(raster),
});
