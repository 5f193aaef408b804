import { isInputError, type Frame } from "@anisofield/core";
import { frameTransform, gridFromPoints, readBoundary, readTable, toSites, type Table } from "@anisofield/io";
import { bytesOf, headOf, isFitFile } from "./files";

/** A grid is a table that can only be meant for the map. "other" is a saved fit, or a file that cannot be read. */
export type FileKind = "boundary" | "raster" | "grid" | "table" | "other";

/** A TIFF in either byte order, or an ESRI ASCII grid. */
const RASTER_START = /^(II[*+]\0|MM\0[*+]|\s*ncols\s)/i;
const RASTER_ENDING = /\.(tiff?|asc)\.gz$/i;

interface Question {
  readonly file: File;
  /** Of the present data. */
  readonly frame?: Frame;
  readonly value?: string;
}

/** Gives undefined where the input is refused. */
const unlessRefused = <Result>(work: Promise<Result>): Promise<Result | undefined> =>
  work.catch((error: unknown) => (isInputError(error) ? undefined : Promise.reject(error)));

async function isGrid(table: Table, frame: Frame, value?: string): Promise<boolean> {
  if (table.columns.some((name) => name.toLowerCase() === value?.toLowerCase())) return false;
  const { points } = await toSites(table, { frame });
  return Boolean(gridFromPoints((await frameTransform(frame)).fromPlane(points)));
}

/** What a dropped file is, by its content. */
export async function identify({ file, frame, value }: Question): Promise<{ kind: FileKind; problem?: string }> {
  if (await isFitFile(file)) return { kind: "other" };
  if (RASTER_START.test(await headOf(file)) || RASTER_ENDING.test(file.name)) return { kind: "raster" };
  const [bytes, source] = [await bytesOf(file), file.name];
  try {
    const table = await readTable(bytes, { source });
    return { kind: frame && (await unlessRefused(isGrid(table, frame, value))) ? "grid" : "table" };
  } catch (error) {
    if (!isInputError(error)) throw error;
    if (await unlessRefused(readBoundary(bytes, { source }))) return { kind: "boundary" };
    return { kind: "other", problem: `It is not a boundary or a raster, and it failed as a table: ${error.problem}` };
  }
}
