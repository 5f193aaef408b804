import { isInputError, type InputError, type Observations } from "@anisofield/core";
import { strToU8, zipSync } from "fflate";
import { expect } from "vitest";
import { readTable, toObservations, type ObservationOptions, type ReadTableOptions } from "../src";

export async function observe(
  data: string | Uint8Array,
  options: Partial<ObservationOptions> & ReadTableOptions = {},
): Promise<Observations> {
  return toObservations(await readTable(data, { source: "t.csv", ...options }), { value: "v", ...options });
}

export async function refused(work: Promise<unknown>): Promise<InputError> {
  const outcome = await work.catch((error: unknown) => error);
  if (!isInputError(outcome)) return expect.fail(`expected a refusal, got ${String(outcome)}`);
  return outcome;
}

export const checkCodes = ({ checks = [] }: Pick<Observations, "checks">): string[] => checks.map(({ code }) => code);

/** A table x, y, v whose column v holds the given cells. */
export const withValues = (cells: (string | number)[], delimiter = ","): string =>
  [["x", "y", "v"], ...cells.map((cell, i) => [i, i * i, cell])].map((row) => row.join(delimiter)).join("\n");

/** The smallest workbook that spreadsheets open. An empty row is left out of the file, as they leave it. */
export function workbook(
  sheets: Record<string, (string | number)[][]>,
  { hidden, merges = [] }: { hidden?: number; merges?: string[] } = {},
): Uint8Array {
  const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const names = Object.keys(sheets);
  const cell = (value: string | number, at: string): string =>
    typeof value === "number"
      ? `<c r="${at}"><v>${value}</v></c>`
      : `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const row = (cells: (string | number)[], i: number): string =>
    cells.length ? `<row r="${i + 1}">${cells.map((v, j) => cell(v, "ABCDEF"[j] + (i + 1))).join("")}</row>` : "";
  const entries = names.map(
    (name, i) => `<sheet name="${name}" sheetId="${i + 1}" ${i === hidden ? 'state="hidden" ' : ""}r:id="r${i}"/>`,
  );
  const merged = merges.length
    ? `<mergeCells>${merges.map((ref) => `<mergeCell ref="${ref}"/>`).join("")}</mergeCells>`
    : "";
  const links = names.map(
    (_, i) => `<Relationship Id="r${i}" Type="${relations}/worksheet" Target="worksheets/sheet${i}.xml"/>`,
  );
  const files = [
    ["xl/workbook.xml", `<workbook ${main} xmlns:r="${relations}"><sheets>${entries.join("")}</sheets></workbook>`],
    ["xl/_rels/workbook.xml.rels", `<Relationships>${links.join("")}</Relationships>`],
    ...names.map((name, i) => [
      `xl/worksheets/sheet${i}.xml`,
      `<worksheet ${main}><sheetData>${sheets[name].map(row).join("")}</sheetData>${merged}</worksheet>`,
    ]),
  ];
  return zipSync(Object.fromEntries(files.map(([path, text]) => [path, strToU8(text)])));
}
