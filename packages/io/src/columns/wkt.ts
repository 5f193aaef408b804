import { quote, refusal } from "../messages";
import { isMissing, isPoint } from "../table/cells";
import type { Cell, Table } from "../table/table";
import { usualCoordinates } from "./coordinates";
import { foldName } from "./names";

const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const WKT = new RegExp(String.raw`^[^(]*\( *\(? *(${NUMBER}) +(${NUMBER})(?: +(?:${NUMBER}|nan)){0,2} *\)? *\)$`, "i");
const FROM_R = new RegExp(String.raw`^c\((${NUMBER}), ?(${NUMBER})[,)]`, "i");

/** A cell that is no single point stays as it is, and is refused by its row when the coordinates are used. */
function position(cell: Cell): Cell[] {
  if (!isPoint(cell)) return [cell, cell];
  if (/empty$/i.test(String(cell))) return ["", ""];
  const match = WKT.exec(String(cell)) ?? FROM_R.exec(String(cell));
  return match ? [Number(match[1]), Number(match[2])] : [cell, cell];
}

function holdsPoints(cells: readonly Cell[]): boolean {
  const sample = cells.slice(0, 1000).filter((cell) => !isMissing(cell));
  return sample.filter(isPoint).length > sample.length / 2;
}

/** A table that has points as well-known text, and no other coordinates, gets two more columns for them. */
export function withWktPoints(table: Table, value?: number): Table {
  if (usualCoordinates(table, false, value)) return table;
  const found = table.cells.flatMap((cells, i) => (holdsPoints(cells) ? [i] : []));
  const column = found.find((i) => /^(wkt|geom|geometry|the geom|shape)$/.test(foldName(table.columns[i]))) ?? found[0];
  if (column === undefined) return table;

  const cells = table.cells[column];
  const codes = [...new Set(cells.flatMap((cell) => /^SRID=([1-9]\d*);/i.exec(String(cell))?.[1] ?? []))];
  if (codes.length > 1) {
    const problem = `${table.source}, column ${quote(table.columns[column])} mixes the reference systems ${codes[0]} and ${codes[1]}.`;
    throw refusal("crs-mismatch", problem, "Export all the points in one system.");
  }
  const positions = cells.map(position);
  const taken = table.columns.some((name) => /^[xy]$/.test(foldName(name)));
  const x = table.columns.length;
  return {
    ...table,
    columns: [...table.columns, ...["x", "y"].map((name) => (taken ? `geometry_${name}` : name))],
    cells: [...table.cells, ...[0, 1].map((axis) => positions.map((pair) => pair[axis]))],
    geometry: { x, y: x + 1, crs: codes.length > 0 ? `EPSG:${codes[0]}` : null },
  };
}
