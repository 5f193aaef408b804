import { damaged, unreadable } from "./messages";

/** The contents of the files that lie beside a raster, by their names. Only the endings of the names count. */
export type SideFiles = Readonly<Record<string, Uint8Array>>;

/** In GDAL's order: the outer corner's x, its steps along a row and down a column, then the same for y. */
export type Placement = readonly number[];

/** What a raster or a side file says about the stored numbers. */
export interface Description {
  readonly nodata?: number;
  readonly scale?: number;
  readonly offset?: number;
  readonly placement?: Placement;
  readonly crs?: string;
}

/** Where the side files of a raster would be. */
export function sideFilePaths(path: string): string[] {
  const unpacked = path.replace(/\.gz$/i, "");
  const stem = unpacked.replace(/\.\w+$/, "");
  const added = [...new Set([path, unpacked])].flatMap((name) => [`${name}.aux.xml`, `${name}.msk`]);
  const replaced = ["prj", "tfw", "tifw", "wld"].flatMap((ending) => [ending, ending.toUpperCase()]);
  return [...added, ...replaced.map((ending) => `${stem}.${ending}`)];
}

export function findSideFile(files: SideFiles, ending: RegExp): { name: string; content: Uint8Array } | undefined {
  const name = Object.keys(files).find((each) => ending.test(each));
  return name === undefined ? undefined : { name, content: files[name] };
}

function sideText(files: SideFiles, ending: RegExp): { name: string; text: string } | undefined {
  const file = findSideFile(files, ending);
  return file && { name: file.name, text: new TextDecoder().decode(file.content).trim() };
}

/** A number as C prints it, with a decimal point or comma. Undefined for anything else. */
export function parseCNumber(text: string): number | undefined {
  if (/^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/i.test(text)) return Number(text.replace(",", "."));
  return /^[-+]?(nan(\(ind\))?|inf(inity)?|1\.#(inf|ind|qnan)0*)$/i.test(text) ? NaN : undefined;
}

/** A number that `source` states, if it does. */
export function statedNumber(text: string | undefined, what: string, source: string): number | undefined {
  if (text === undefined) return undefined;
  const value = parseCNumber(text.replaceAll("\0", "").trim());
  if (value === undefined) throw damaged(source, `its ${what} is not a number`);
  return value;
}

function sixNumbers(text: string, separator: RegExp, source: string): number[] {
  const numbers = text.split(separator).map((word) => parseCNumber(word.trim()) ?? NaN);
  if (numbers.length !== 6 || !numbers.every(Number.isFinite))
    throw damaged(source, "six numbers must place the raster");
  return numbers;
}

const ENTITIES: Readonly<Record<string, string>> = { quot: '"', apos: "'", lt: "<", gt: ">", amp: "&" };

function element(xml: string, name: string, attribute = ""): string | undefined {
  const start = new RegExp(`<${name}(?=[\\s>])[^<>]*${attribute}[^<>]*(?<!/)>`).exec(xml);
  const end = start ? xml.indexOf(`</${name}>`, start.index) : -1;
  if (!start || end < 0) return undefined;
  const inner = xml.slice(start.index + start[0].length, end);
  return inner.replace(/&(quot|apos|lt|gt|amp);/g, (_, entity: string) => ENTITIES[entity]).trim() || undefined;
}

/** GDAL's and ArcGIS's `.aux.xml`, which overrules the raster itself. */
export function readAuxXml(files: SideFiles, source: string): Description {
  const file = sideText(files, /\.aux\.xml$/i);
  if (!file?.text) return {};
  const { name, text } = file;
  if (!/<\/PAMDataset>|<PAMDataset\s*\/>/.test(text)) throw damaged(name, "it does not end as an .aux.xml file does");
  const transform = element(text, "GeoTransform");
  if (!transform && /<(GCPList|SourceGCPs)\b/.test(text)) {
    throw unreadable(source, `is placed by a list of control points in ${name}`, "gdalwarp");
  }
  const band = element(text, "PAMRasterBand", `band=["']1["']`) ?? "";
  return {
    nodata: statedNumber(element(band, "NoDataValue"), "no-data value", name),
    scale: statedNumber(element(band, "Scale"), "scale", name),
    offset: statedNumber(element(band, "Offset"), "offset", name),
    placement: transform === undefined ? undefined : sixNumbers(transform, /,/, name),
    crs: element(text, "SRS") ?? element(text, "WKT"),
  };
}

export const readPrj = (files: SideFiles): string | undefined => sideText(files, /\.prj$/i)?.text || undefined;

export function readWorldFile(files: SideFiles): Placement | undefined {
  const file = sideText(files, /\.(tfw|tifw|wld)$/i);
  if (!file) return undefined;
  // It gives the first cell's centre.
  const [a, d, b, e, x, y] = sixNumbers(file.text, /\s+/, file.name);
  return [x - (a + b) / 2, a, b, y - (d + e) / 2, d, e];
}
