// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- the shim must reach every build of these sources
/// <reference path="../geo/shpjs.d.ts" />
import { isRecord } from "../json";
import { count, reason, refusal } from "../messages";
import { decodeText } from "../table/decode";
import { pointTable } from "../table/points";
import { chooseSheet, type SheetOptions } from "../table/sheets";
import type { Table } from "../table/table";
import type { Archive } from "../zip";
import { readDbf } from "./dbf";

type Options = SheetOptions & { readonly encoding?: string };

export const isShapes = (name: string): boolean => /\.shp$/i.test(name);

/** Types 1 and 8 are points and multipoints; 10 or 20 more adds heights or measures. */
const holdsPoints = (shp: Uint8Array): boolean => [1, 8, 11, 18, 21, 28].includes(shp[32]);

export async function readShapes(shp: Uint8Array, source: string): Promise<unknown[]> {
  const remedy = "Copy or export it again.";
  // The header states the length in 16-bit words. The parser would pass over a missing end in silence.
  if (shp.length < 100 || 2 * new DataView(shp.buffer, shp.byteOffset).getInt32(24) > shp.length) {
    throw refusal("truncated-file", `${source} holds a truncated shapefile.`, remedy);
  }
  const { parseShp } = await import("shpjs");
  try {
    return parseShp(new Uint8Array(shp));
  } catch (error) {
    throw refusal("invalid-format", `${source} holds a damaged shapefile (${reason(error)}).`, remedy, error);
  }
}

/** The content of the file beside a .shp file that has this extension. */
function sideFile({ names, read }: Archive, name: string, extension: string): Uint8Array | undefined {
  const found = names.find((other) => other.toLowerCase() === name.toLowerCase().replace(/shp$/, extension));
  return found === undefined ? undefined : read(found);
}

const textOf = async (bytes: Uint8Array | undefined, source: string): Promise<string | undefined> =>
  bytes && (await decodeText(bytes, source)).text.trim();

export async function readRecords(archive: Archive, name: string, options: Options): ReturnType<typeof readDbf> {
  const { source } = options;
  const dbf = sideFile(archive, name, "dbf");
  if (!dbf) {
    const problem = `${source} is a shapefile without its .dbf file, which holds the columns.`;
    throw refusal("invalid-format", problem, "Keep the .shp, .dbf and .prj files together, in one folder or zip file.");
  }
  return readDbf(dbf, { ...options, codePage: await textOf(sideFile(archive, name, "cpg"), source) });
}

async function readLayer(archive: Archive, name: string, shp: Uint8Array, options: Options): Promise<Table> {
  const { source } = options;
  const { records, guessedEncoding } = await readRecords(archive, name, options);
  const shapes = await readShapes(shp, source);
  if (shapes.length !== records.length) {
    const problem = `${source} is a damaged shapefile: it has ${count(shapes.length, "shape")}, but ${count(records.length, "row")} in its .dbf file.`;
    throw refusal("invalid-format", problem, "Export it again, and keep its parts together.");
  }
  const features = shapes.flatMap((shape, i) => {
    const properties = records[i];
    return properties ? [{ geometry: isRecord(shape) ? shape : null, properties }] : [];
  });
  return {
    ...(await pointTable(features, {
      ...options,
      crs: (await textOf(sideFile(archive, name, "prj"), source)) || null,
    })),
    guessedEncoding,
  };
}

export function readShapefiles(archive: Archive, options: Options): Promise<Table> {
  const layers = archive.names.filter(isShapes).map((name) => {
    const shp = archive.read(name);
    return {
      name: name.replace(/^.*\/|\.shp$/gi, ""),
      promise: holdsPoints(shp) ? 1 : 0,
      read: () => readLayer(archive, name, shp, options),
    };
  });
  return chooseSheet(layers, "layer", options);
}
