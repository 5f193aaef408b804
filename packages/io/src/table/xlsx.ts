import { isInputError } from "@anisofield/core";
import { coordinateName } from "../columns/names";
import { reason, refusal } from "../messages";
import type { Archive } from "../zip";
import { assembleTable } from "./assemble";
import { isDatum, toCell } from "./cells";
import { SAMPLE_ROWS } from "./header";
import { chooseSheet, type SheetOptions } from "./sheets";
import type { RawRow, Table } from "./table";
import { fillMerged, sheetLayouts } from "./xlsx-layout";

interface Worksheet {
  readonly name: string;
  readonly hidden: boolean;
  readonly rows: readonly RawRow[];
}

async function readSheets(bytes: Uint8Array, archive: Archive, source: string): Promise<Worksheet[]> {
  const { default: readWorkbook } = await import("read-excel-file/universal");
  try {
    // Reading a part tests its checksum, which the library does not.
    archive.names.filter((name) => /^xl\/(sharedStrings|styles)\.xml$/.test(name)).forEach(archive.read);
    const layouts = sheetLayouts(archive);
    const sheets = await readWorkbook(new Uint8Array(bytes).buffer);
    return sheets.map(({ sheet, data }) => {
      const { hidden = false, merges = [] } = layouts.get(sheet) ?? {};
      const rows = data
        .map((values, i) => ({ row: i + 1, fields: values.map(toCell) }))
        .filter(({ fields }) => fields.some((cell) => cell !== ""));
      return { name: sheet, hidden, rows: fillMerged(rows, merges) };
    });
  } catch (error) {
    if (isInputError(error)) throw error;
    const problem = `${source} cannot be read as a workbook (${reason(error)}).`;
    throw refusal("invalid-format", problem, "Open it in a spreadsheet and save it again, as .xlsx or CSV.", error);
  }
}

/** 2 for a sheet with numbers under the names of coordinates, 1 for one with numbers, 0 for notes, -1 if hidden. */
function promise({ rows, hidden }: Worksheet): number {
  if (hidden) return -1;
  const sample = rows.slice(0, SAMPLE_ROWS);
  if (!sample.some(({ fields }) => fields.filter(isDatum).length >= 2)) return 0;
  return sample.some(({ fields }) => fields.filter((cell) => coordinateName(String(cell))).length >= 2) ? 2 : 1;
}

export async function readXlsx(bytes: Uint8Array, archive: Archive, options: SheetOptions): Promise<Table> {
  const { source, maxRows } = options;
  const sheets = (await readSheets(bytes, archive, source)).map((sheet) => ({
    name: sheet.name,
    promise: promise(sheet),
    read: () => assembleTable(sheet.rows, { source, maxRows }),
  }));
  return chooseSheet(sheets, "sheet", options);
}
