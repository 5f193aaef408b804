import { type Check, createCheck, isInputError, option, say } from "@anisofield/core";
import { foldName, matchColumns } from "../columns/names";
import { list, quote, refusal } from "../messages";
import type { Table } from "./table";

export interface SheetOptions {
  readonly source: string;
  readonly maxRows: number;
  readonly sheet?: string | number;
}

/** A sheet of a workbook, or a layer of a GeoPackage or of a zip file. */
export interface Sheet {
  readonly name: string;
  /** How much it looks like data. At 0 or below it is read only when it is asked for, or is the best there is. */
  readonly promise: number;
  read(): Table | Promise<Table>;
}

/** The sheet that is asked for, or else the first of the most promising, with the others that hold data behind it. */
export async function chooseSheet(
  sheets: readonly Sheet[],
  noun: "sheet" | "layer",
  { source, sheet }: SheetOptions,
): Promise<Table> {
  const names = list(sheets.map(({ name }) => quote(name)));
  const ranked = [...sheets].sort((a, b) => b.promise - a.promise);
  const chosen: Sheet | undefined =
    sheet === undefined
      ? ranked[0]
      : (sheets.find(({ name }) => typeof sheet === "string" && foldName(name) === foldName(sheet)) ??
        sheets[Number(sheet) - 1]);
  if (!chosen) {
    const problem = `${source} has no ${noun} ${quote(sheet ?? 1)}.`;
    throw refusal("missing-sheet", problem, say`Give ${option("sheet")} one of ${names}.`);
  }
  const table = await chosen.read();
  if (sheet !== undefined) return table;

  const noted = (read: Table, name: string): Table => {
    const message = `${source}: read the ${noun} ${quote(name)}, of ${names}.`;
    const note: Check = createCheck("note", "sheet", message, say`Choose another with ${option("sheet")}.`);
    return { ...read, checks: [note, ...(read.checks ?? [])] };
  };
  const otherSheets: { name: string; table: Table }[] = [];
  for (const { name, read } of ranked.slice(1).filter(({ promise }) => promise > 0)) {
    try {
      otherSheets.push({ name, table: noted(await read(), name) });
    } catch (error) {
      // A fault in a sheet that nobody asked for must not stop the others.
      if (!isInputError(error)) throw error;
    }
  }
  const shown = ranked[1]?.promise === chosen.promise ? noted(table, chosen.name) : table;
  return otherSheets.length > 0 ? { ...shown, otherSheets } : shown;
}

/** The first sheet that has the value's column and the most of the other columns. */
export function sheetWith(table: Table, value: string, others: (sheet: Table) => readonly string[]): Table {
  const has = (sheet: Table, name: string): boolean => matchColumns(sheet, name).length > 0;
  const lacking = (sheet: Table): number => others(sheet).filter((name) => !has(sheet, name)).length;
  const sheets = [table, ...(table.otherSheets ?? []).map((other) => other.table)].filter((sheet) => has(sheet, value));
  return sheets.sort((a, b) => lacking(a) - lacking(b))[0] ?? table;
}
