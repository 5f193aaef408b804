import { isDatum, isPoint, isWord } from "../table/cells";
import type { Table } from "../table/table";
import { usualCoordinates } from "./coordinates";
import { coordinateName, foldName } from "./names";

export interface ColumnGuess {
  readonly x?: string;
  readonly y?: string;
  readonly value?: string;
  /** Columns with more numbers than words. */
  readonly numeric: string[];
  readonly text: string[];
}

const SAMPLE_ROWS = 2000;
const LABEL = /(^| )(id|fid|objectid|no|nr|index|code|year|column\d+)$/;

/** Starting choices for a form. The value is a column named so, or else the last that looks like a measurement. */
export function guessColumns(table: Table): ColumnGuess {
  const isNumeric = table.cells.map((cells) => {
    const sample = cells.filter((cell) => cell !== "").slice(0, SAMPLE_ROWS);
    return sample.filter((cell) => isDatum(cell) && !isPoint(cell)).length > sample.filter(isWord).length;
  });
  const numeric = table.columns.filter((_, i) => isNumeric[i]);
  const coordinates = usualCoordinates(table);
  const measured = numeric.filter((name) => !coordinateName(name) && !LABEL.test(foldName(name)));
  return {
    x: coordinates && table.columns[coordinates.x],
    y: coordinates && table.columns[coordinates.y],
    value: measured.find((name) => foldName(name) === "value") ?? measured.at(-1),
    numeric,
    text: table.columns.filter((_, i) => !isNumeric[i]),
  };
}
