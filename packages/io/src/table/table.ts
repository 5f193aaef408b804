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
  /** The columns that hold the coordinates of a file's geometry, and the reference system that the file names. */
  readonly geometry?: { readonly x: number; readonly y: number; readonly crs: string | null };
  /** The columns whose cells stood in quotes in delimited text. */
  readonly quotedColumns?: readonly string[];
  /** The file's other visible sheets or layers with data, if none was asked for. One may have the wanted column. */
  readonly otherSheets?: readonly { readonly name: string; readonly table: Table }[];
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
  /** A sheet's or layer's name, or its place counted from 1. */
  readonly sheet?: string | number;
  readonly maxRows?: number;
}

/** A line of a text file or a row of a sheet, before the header is known. */
export interface RawRow {
  readonly row: number;
  readonly fields: readonly Cell[];
  /** Whether the first field stood in quotes. */
  readonly quoted?: boolean;
  /** The places of all the fields that did. */
  readonly inQuotes?: readonly number[];
  /** Whether the line ends in a blank. */
  readonly padded?: boolean;
  /** Whether a quote was taken as text because the cell that it opens would hold whole rows. */
  readonly doubted?: boolean;
}
