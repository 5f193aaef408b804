import { option, say } from "@anisofield/core";
import { isSqlite, readGeoPackage } from "../formats/geopackage";
import { readGslib } from "../formats/gslib";
import { gunzip, isGzip } from "../formats/gzip";
import { refuseKnownArchive, refuseKnownBytes, refuseKnownText } from "../formats/known";
import { isShapes, readShapefiles } from "../formats/shapefile";
import { parseJson } from "../json";
import { checkBytes, checkTableSize, DEFAULT_MAX_ROWS } from "../limits";
import { list, quote, refusal } from "../messages";
import { isZip, openZip } from "../zip";
import { readCsv } from "./csv";
import { decodeText } from "./decode";
import { readPoints } from "./points";
import { tableFromRecords } from "./records";
import type { DecimalMark, ReadTableOptions, Table } from "./table";
import { readXlsx } from "./xlsx";

type Options = ReadTableOptions & { readonly source: string; readonly maxRows: number };

const FORMATS = "Save the table as CSV, .xlsx, GeoJSON or GeoPackage.";
/** A workbook in a zip file that a server has gzipped is three deep. */
const MAX_DEPTH = 3;

function statedDecimal(decimal: string | undefined): DecimalMark | undefined {
  if (decimal === undefined) return undefined;
  if ([".", "point", "dot"].includes(decimal)) return ".";
  if ([",", "comma"].includes(decimal)) return ",";
  throw refusal(
    "invalid-option",
    `${quote(decimal)} cannot be a decimal mark.`,
    say`Give ${option("decimal", '"."')} or ${option("decimal", '","')}.`,
  );
}

async function readText(data: Uint8Array | string, options: Options): Promise<Table> {
  const { source, maxRows, delimiter, encoding } = options;
  const { text: written, guessedEncoding } = await decodeText(data, source, encoding);
  // Pasted text may keep its code fence, or a comment at the top. Their lines stay, so that rows keep their numbers.
  const text = (written.startsWith("```") ? written.replace(/^```.*$/gm, "") : written).replace(/^\/\/.*/, "");
  const head = text.slice(0, 4000).trimStart();
  refuseKnownText(head, source);
  if (head.replace(/\P{Cc}|[\t\n\r\0]/gu, "").length > 2 + head.length / 50 || head.startsWith("%PDF")) {
    throw refusal("invalid-format", `${source} is a binary file, not a table.`, FORMATS);
  }
  if (!/^(\{\s*("|\}|$)|\[\s*([{\]]|$))/.test(head)) {
    const gslib = delimiter === undefined ? readGslib(text, options) : undefined;
    return { ...(gslib ?? readCsv(text, { source, maxRows, delimiter })), guessedEncoding };
  }
  const json = parseJson(text, source, "a GeoJSON file");
  if (!Array.isArray(json)) return { ...(await readPoints(json, source, maxRows)), guessedEncoding };
  checkTableSize(json.length, 1, maxRows, source);
  return { ...tableFromRecords(json, { source }), guessedEncoding };
}

async function readZip(bytes: Uint8Array, options: Options, depth: number): Promise<Table> {
  const { source } = options;
  const archive = await openZip(bytes, source);
  const { names } = archive;
  if (names.includes("xl/workbook.xml")) return readXlsx(bytes, archive, options);
  if (names.some(isShapes)) return readShapefiles(archive, options);
  refuseKnownArchive(names, source);
  const tables = names.filter(
    (name) => /\.(csv|tsv|txt|dat|xlsx|gpkg|(geo)?json)$/i.test(name) && !/(readme|licen[cs]e)[^/]*$/i.test(name),
  );
  if (tables.length === 1) return readContent(archive.read(tables[0]), options, depth + 1);
  const problem = `${source} is a zip archive, but not an .xlsx workbook, a shapefile or one table.`;
  throw refusal(
    "invalid-format",
    `${problem} It holds ${list(names.map(quote), 10) || "nothing"}.`,
    `Unpack it, and give the table.`,
  );
}

async function readContent(data: Uint8Array | string, options: Options, depth: number): Promise<Table> {
  const { source } = options;
  if (typeof data === "string") return readText(data, options);
  if (depth > MAX_DEPTH) throw refusal("invalid-format", `${source} is packed many times over.`, "Unpack it first.");
  if (isGzip(data)) return readContent(await gunzip(data, source), options, depth + 1);
  if (isZip(data)) return readZip(data, options, depth);
  if (isSqlite(data)) return readGeoPackage(data, options);
  refuseKnownBytes(data, source);
  return readText(data, options);
}

/** Reads delimited text, GSLIB, .xlsx, or points as GeoJSON, GeoPackage or zipped shapefile, told apart by content. */
export async function readTable(data: Uint8Array | string, options: ReadTableOptions = {}): Promise<Table> {
  const { source = "data", maxRows = DEFAULT_MAX_ROWS } = options;
  const decimal = statedDecimal(options.decimal);
  if (!(maxRows >= 1))
    throw refusal("invalid-option", `${maxRows} cannot be a limit on rows.`, say`Give ${option("maxRows")} a count.`);
  checkBytes(data.length, source);
  const table = await readContent(data, { ...options, source, maxRows }, 0);
  const otherSheets = table.otherSheets?.map((other) => ({ ...other, table: { ...other.table, decimal } }));
  return { ...table, decimal, ...(otherSheets && { otherSheets }) };
}
