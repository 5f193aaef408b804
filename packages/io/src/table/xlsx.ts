import { createCheck, option, say } from "@anisofield/core";
import { coordinateName, foldName } from "../columns/names";
import { list, quote, reason, refusal } from "../messages";
import { openZip } from "../zip";
import { assembleTable } from "./assemble";
import { isNumber, toCell } from "./cells";
import { SAMPLE_ROWS } from "./header";
import type { RawRow, Table } from "./table";

interface Sheet {
  readonly name: string;
  readonly rows: RawRow[];
}

async function readSheets(bytes: Uint8Array, source: string): Promise<Sheet[]> {
  const { names } = await openZip(bytes, source);
  if (!names.includes("xl/workbook.xml")) {
    const problem = `${source} is a zip archive, but not an .xlsx workbook.`;
    throw refusal("invalid-format", problem, "Save the table as .xlsx, CSV or GeoJSON.");
  }
  const { default: readWorkbook } = await import("read-excel-file/universal");
  try {
    const sheets = await readWorkbook(new Uint8Array(bytes).buffer);
    return sheets.map(({ sheet, data }) => ({
      name: sheet,
      rows: data
        .map((values, i) => ({ row: i + 1, fields: values.map(toCell) }))
        .filter(({ fields }) => fields.some((cell) => cell !== "")),
    }));
  } catch (error) {
    const problem = `${source} cannot be read as a workbook (${reason(error)}).`;
    throw refusal("invalid-format", problem, "Open it in a spreadsheet and save it again, as .xlsx or CSV.", error);
  }
}

/** 2 for a sheet with numbers under the names of coordinates, 1 for one with numbers, 0 for notes. */
function promise({ rows }: Sheet): number {
  const sample = rows.slice(0, SAMPLE_ROWS);
  if (!sample.some(({ fields }) => fields.filter(isNumber).length >= 2)) return 0;
  return sample.some(({ fields }) => fields.filter((cell) => coordinateName(String(cell))).length >= 2) ? 2 : 1;
}

export async function readXlsx(
  bytes: Uint8Array,
  { source, maxRows, sheet }: { source: string; maxRows: number; sheet?: string | number },
): Promise<Table> {
  const sheets = await readSheets(bytes, source);
  const names = list(sheets.map(({ name }) => quote(name)));
  const best = Math.max(...sheets.map(promise));
  const candidates = sheets.filter((candidate) => promise(candidate) === best);
  const chosen: Sheet | undefined =
    sheet === undefined
      ? candidates[0]
      : (sheets.find(({ name }) => typeof sheet === "string" && foldName(name) === foldName(sheet)) ??
        sheets[Number(sheet) - 1]);
  if (!chosen) {
    throw refusal(
      "missing-sheet",
      `${source} has no sheet ${quote(sheet ?? 1)}.`,
      say`Give ${option("sheet")} one of ${names}.`,
    );
  }
  const table = assembleTable(chosen.rows, { source, maxRows });
  if (sheet !== undefined || candidates.length === 1) return table;
  const choice = createCheck(
    "note",
    "sheet",
    `${source}: read the sheet ${quote(chosen.name)}, of ${names}.`,
    say`Choose another with ${option("sheet")}.`,
  );
  return { ...table, checks: [choice, ...(table.checks ?? [])] };
}
