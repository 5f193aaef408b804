import { option, say } from "@anisofield/core";
import { parseJson } from "../json";
import { checkBytes, checkTableSize, DEFAULT_MAX_ROWS } from "../limits";
import { quote, refusal } from "../messages";
import { isZip } from "../zip";
import { readCsv } from "./csv";
import { decodeText, startsWith } from "./decode";
import { readPoints } from "./points";
import { tableFromRecords } from "./records";
import type { DecimalMark, ReadTableOptions, Table } from "./table";
import { readXlsx } from "./xlsx";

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

function refuseFormat(source: string, what: string): never {
  throw refusal("invalid-format", `${source} is ${what}.`, "Save the table as CSV, .xlsx or GeoJSON.");
}

/** Reads delimited text, an .xlsx workbook or GeoJSON points, told apart by content. */
export async function readTable(data: Uint8Array | string, options: ReadTableOptions = {}): Promise<Table> {
  const { source = "data", maxRows = DEFAULT_MAX_ROWS, delimiter, encoding, sheet } = options;
  const decimal = statedDecimal(options.decimal);
  if (!(maxRows >= 1))
    throw refusal("invalid-option", `${maxRows} cannot be a limit on rows.`, say`Give ${option("maxRows")} a count.`);
  checkBytes(data.length, source);
  if (typeof data !== "string") {
    if (isZip(data)) return { ...(await readXlsx(data, { source, maxRows, sheet })), decimal };
    if (startsWith(data, 0xd0, 0xcf, 0x11, 0xe0)) refuseFormat(source, "an old .xls workbook, or one with a password");
    if (startsWith(data, 0x1f, 0x8b)) refuseFormat(source, "compressed with gzip");
  }

  const { text: written, guessedEncoding } = await decodeText(data, source, encoding);
  // Pasted text may keep its code fence, or a comment at the top. Their lines stay, so that rows keep their numbers.
  const text = (written.startsWith("```") ? written.replace(/^```.*$/gm, "") : written).replace(/^\/\/.*/, "");
  const head = text.slice(0, 4000).trimStart();
  const controls = head.replace(/\P{Cc}|[\t\n\r\0]/gu, "").length;
  if (controls > 2 + head.length / 50 || head.startsWith("%PDF")) refuseFormat(source, "a binary file, not a table");
  if (/^<(\?xml|!doctype|html)/i.test(head)) refuseFormat(source, "a web page or XML, not a table");
  if (!/^(\{\s*("|\}|$)|\[\s*([{\]]|$))/.test(head)) {
    return { ...readCsv(text, { source, maxRows, delimiter }), decimal, guessedEncoding };
  }
  const json = parseJson(text, source, "a GeoJSON file");
  if (!Array.isArray(json)) return { ...(await readPoints(json, source, maxRows)), decimal, guessedEncoding };
  checkTableSize(json.length, 1, maxRows, source);
  return { ...tableFromRecords(json, { source }), decimal, guessedEncoding };
}
