import type { SmallMatrices } from "@anisofield/core";
import type { Region } from "./memory";

const LEAST_BYTES = 2 ** 22;

const aligned = (bytes: number): number => 64 * Math.ceil(bytes / 64);

/** All calls share one region, which is replaced when it is too small. */
export function createRegression(allocate: (bytes: number) => Region): (matrices: SmallMatrices) => Float64Array {
  let region: Region | undefined;
  let capacity = 0;

  return ({ size, entries, tables, derivatives }) => {
    const count = entries.length / ((size * (size + 1)) / 2);
    const results = count * ((derivatives + 1) * size + derivatives * derivatives);
    // The matrix and its spare rows, the coefficients, a row for each derivative, and one to solve in.
    const entriesAt = aligned(16 * (size | 1) * (size + 6 + derivatives));
    const tablesAt = entriesAt + aligned(entries.byteLength);
    const resultsAt = tablesAt + aligned(tables.byteLength);
    const bytes = resultsAt + aligned(8 * results);
    if (!region || bytes > capacity) {
      capacity = Math.max(2 * bytes, LEAST_BYTES);
      region = allocate(capacity);
    }
    const { kernels, buffer, base } = region;
    new Uint16Array(buffer, base + entriesAt).set(entries);
    new Float64Array(buffer, base + tablesAt).set(tables);
    const tableBytes = tables.byteLength / (derivatives + 1);
    kernels.regress(size, count, base + entriesAt, base + tablesAt, tableBytes, derivatives, base, base + resultsAt);
    return new Float64Array(buffer, base + resultsAt, results);
  };
}
