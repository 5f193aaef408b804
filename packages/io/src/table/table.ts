import type { Check } from "@anisofield/core";

/** Text as it was written, without padding, or a number where the format has numbers. An empty cell is "". */
export type Cell = string | number;

export type DecimalMark = "." | ",";

/** Plain data: it survives `structuredClone`. Cells become numbers only when a column is used. */
export interface Table {
  readonly source: string;
  readonly columns: string[];
  /** By column, then by row. */
  readonly cells: readonly (readonly Cell[])[];
  /** Each row's line in the file, row in the sheet, or place among the features, counted from 1. */
  readonly rows: Int32Array;
  /** The decimal mark, where the caller stated it. */
  readonly decimal?: DecimalMark;
  readonly delimiter?: string;
  /** The code page, where it had to be guessed. */
  readonly guessedEncoding?: string;
  /** The columns that hold a GeoJSON file's coordinates, and the reference system that the file names. */
  readonly geometry?: { readonly x: number; readonly y: number; readonly crs: string | null };
  /** What was passed over in reading. */
  readonly checks?: readonly Check[];
}

export interface ReadTableOptions {
  /** The file's name, for messages. */
  readonly source?: string;
  /** One character, or "tab", "space", "comma" or "semicolon". */
  readonly delimiter?: string;
  /** "." or ",", or "point" or "comma". */
  readonly decimal?: string;
  readonly encoding?: string;
  /** A sheet's name, or its place counted from 1. */
  readonly sheet?: string | number;
  readonly maxRows?: number;
}

/** A line of a text file or a row of a sheet, before the header is known. */
export interface RawRow {
  readonly row: number;
  readonly fields: readonly Cell[];
  /** Whether the first field stood in quotes. */
  readonly quoted?: boolean;
}
