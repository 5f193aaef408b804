import { strToU8, zipSync } from "fflate";

type Cells = readonly (readonly (string | number)[])[];

const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

function sheet(cells: Cells): string {
  const cell = (value: string | number, place: string): string =>
    typeof value === "number" ? `<c r="${place}"><v>${value}</v></c>` : `<c r="${place}" t="str"><v>${value}</v></c>`;
  const lines = cells.map(
    (row, i) => `<row r="${i + 1}">${row.map((value, k) => cell(value, `${"ABC"[k]}${i + 1}`)).join("")}</row>`,
  );
  return `<worksheet><sheetData>${lines.join("")}</sheetData></worksheet>`;
}

/** The least .xlsx file that holds these sheets, each of up to three columns. */
export function workbook(sheets: Record<string, Cells>): Uint8Array {
  const names = Object.keys(sheets);
  const listed = names.map((name, k) => `<sheet name="${name}" sheetId="${k + 1}" r:id="${name}"/>`);
  const linked = names.map(
    (id) => `<Relationship Id="${id}" Type="${RELATIONS}/worksheet" Target="worksheets/${id}.xml"/>`,
  );
  const files = [
    ["xl/workbook.xml", `<workbook xmlns:r="${RELATIONS}"><sheets>${listed.join("")}</sheets></workbook>`],
    ["xl/_rels/workbook.xml.rels", `<Relationships>${linked.join("")}</Relationships>`],
    ...names.map((name) => [`xl/worksheets/${name}.xml`, sheet(sheets[name])]),
  ];
  return zipSync(Object.fromEntries(files.map(([path, xml]) => [path, strToU8(xml)])));
}
