import type { Archive } from "../zip";
import type { Cell, RawRow } from "./table";

/** Rows are counted from 1 and columns from 0. Both ends are inside. */
export interface Merge {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

export interface SheetLayout {
  readonly hidden: boolean;
  readonly merges: readonly Merge[];
}

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

const unescaped = (text: string): string =>
  text.replace(/&(?:(amp|lt|gt|quot|apos)|#(x[\da-fA-F]+|\d+));/g, (_, name?: string, code?: string) =>
    name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code}`)),
  );

/** The attributes of each element of one name, without their prefixes. */
function elements(xml: string, tag: string): Map<string, string>[] {
  const found = xml.matchAll(new RegExp(`<(?:\\w+:)?${tag}((?:\\s+[\\w:]+\\s*=\\s*(?:"[^"]*"|'[^']*'))+)`, "g"));
  return Array.from(found, ([, attributes]) => {
    const pairs = attributes.matchAll(/(\w+)\s*=\s*("[^"]*"|'[^']*')/g);
    return new Map(Array.from(pairs, ([, name, value]) => [name, unescaped(value.slice(1, -1))]));
  });
}

function parseMerge(reference = ""): Merge[] {
  const match = /^([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)$/.exec(reference.replaceAll("$", ""));
  const column = (letters: string): number => [...letters].reduce((n, c) => 26 * n + c.charCodeAt(0) - 64, 0) - 1;
  return match ? [{ left: column(match[1]), top: +match[2], right: column(match[3]), bottom: +match[4] }] : [];
}

/** What read-excel-file does not tell of each sheet, by its name. */
export function sheetLayouts({ names, read }: Archive): Map<string, SheetLayout> {
  const text = (name: string): string => (names.includes(name) ? new TextDecoder().decode(read(name)) : "");
  const links = elements(text("xl/_rels/workbook.xml.rels"), "Relationship");
  const layouts = elements(text("xl/workbook.xml"), "sheet").map((sheet): [string, SheetLayout] => {
    const target = links.find((link) => link.get("Id") === sheet.get("id"))?.get("Target") ?? "";
    const xml = text(target.startsWith("/") ? target.slice(1) : `xl/${target}`);
    const merges = elements(xml, "mergeCell").flatMap((merge) => parseMerge(merge.get("ref")));
    return [sheet.get("name") ?? "", { hidden: /hidden/i.test(sheet.get("state") ?? ""), merges }];
  });
  return new Map(layouts);
}

/** Gives each cell of a merged block the block's value. Rows that hold nothing of their own stay out. */
export function fillMerged(
  rows: readonly { row: number; fields: Cell[] }[],
  merges: readonly Merge[],
): readonly RawRow[] {
  const places = new Map(rows.map(({ row }, i) => [row, i]));
  for (const { top, left, bottom, right } of merges) {
    const first = places.get(top);
    if (first === undefined) continue;
    const value = rows[first].fields[left] ?? "";
    // Words alone in their row are a title or a footnote, and are known as such by being alone.
    const alone = typeof value === "string" && rows[first].fields.filter((cell) => cell !== "").length === 1;
    const end = alone ? left + 1 : right + 1;
    for (let i = first; i < rows.length && rows[i].row <= bottom; i++) rows[i].fields.fill(value, left, end);
  }
  return rows;
}
