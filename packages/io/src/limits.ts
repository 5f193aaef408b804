import { option, say } from "@anisofield/core";
import { count, refusal } from "./messages";

export const DEFAULT_MAX_ROWS = 5_000_000;
export const MAX_TABLE_CELLS = 50_000_000;
export const MAX_RASTER_CELLS = 100_000_000;
/** Just under the longest string that V8 can hold. */
export const MAX_BYTES = 500_000_000;

export function checkBytes(bytes: number, source: string): void {
  if (bytes <= MAX_BYTES) return;
  throw refusal(
    "too-large",
    `${source} holds ${Math.ceil(bytes / 1e6)} MB; the limit is ${MAX_BYTES / 1e6} MB.`,
    "Keep only the columns and the region that you need, or split the file.",
  );
}

export function checkUnpacked(bytes: number, source: string): void {
  if (bytes <= MAX_BYTES) return;
  throw refusal(
    "too-large",
    `${source}, once unpacked, holds more than the limit of ${MAX_BYTES / 1e6} MB.`,
    "Keep only the columns and the region that you need, or split the file.",
  );
}

export function checkTableSize(rows: number, columns: number, maxRows: number, source: string): void {
  if (rows > maxRows) {
    throw refusal(
      "too-large",
      `${source} has more than the limit of ${count(maxRows, "row")}.`,
      say`Raise the limit with ${option("maxRows")}, or split or thin the table.`,
    );
  }
  if (rows * columns > MAX_TABLE_CELLS) {
    throw refusal(
      "too-large",
      `${source} has more than the limit of ${count(MAX_TABLE_CELLS, "cell")}.`,
      "Remove the columns that you do not use, or split the table.",
    );
  }
}
