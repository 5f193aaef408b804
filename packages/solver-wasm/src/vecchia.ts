import type { SolverPlugin } from "@anisofield/core";
import type { Region } from "./memory";

const LEAST_BYTES = 2 ** 22;
const PIECES_PER_OCTAVE = 16;
const NUMBERS_PER_PIECE = 9;
const EXPONENT_BIAS = 1023;

/** The fast paths of Vecchia's approximation. All calls share one region, which is replaced when it is too small. */
export function createFastPaths(allocate: (bytes: number) => Region): Pick<SolverPlugin, "regress" | "tabulate"> {
  let region: Region | undefined;
  let capacity = 0;

  /** The region, and an address in it for each of these numbers of bytes. */
  function reserve(...lengths: number[]): [Region, ...number[]] {
    let bytes = 0;
    const offsets = lengths.map((length) => {
      const offset = bytes;
      bytes += 64 * Math.ceil(length / 64);
      return offset;
    });
    if (!region || bytes > capacity) {
      const wanted = Math.max(2 * bytes, LEAST_BYTES);
      [region, capacity] = [allocate(wanted), wanted];
    }
    const { base } = region;
    return [region, ...offsets.map((offset) => base + offset)];
  }

  return {
    regress({ size, entries, tables, derivatives }) {
      const count = entries.length / ((size * (size + 1)) / 2);
      const results = count * ((derivatives + 1) * size + derivatives * derivatives);
      // The matrix and its spare rows, the coefficients, a row for each derivative, and one to solve in.
      const work = 16 * (size | 1) * (size + 6 + derivatives);
      const [{ kernels, buffer }, workAt, entriesAt, tablesAt, resultsAt] = reserve(
        work,
        entries.byteLength,
        tables.byteLength,
        8 * results,
      );
      new Uint16Array(buffer, entriesAt).set(entries);
      new Float64Array(buffer, tablesAt).set(tables);
      const tableBytes = tables.byteLength / (derivatives + 1);
      kernels.regress(size, count, entriesAt, tablesAt, tableBytes, derivatives, workAt, resultsAt);
      return new Float64Array(buffer, resultsAt, results);
    },

    tabulate({ metric, variance, firstOctave, pieces }, points, pairs, out) {
      const count = pairs.length / 2;
      const [{ kernels, buffer }, piecesAt, pointsAt, pairsAt, outAt, missedAt] = reserve(
        ...[pieces.byteLength, points.byteLength, pairs.byteLength + 4, 8 * count + 8, 4 * count],
      );
      new Float64Array(buffer, piecesAt).set(pieces);
      new Float64Array(buffer, pointsAt).set(points);
      new Uint16Array(buffer, pairsAt, pairs.length + 2).fill(0, pairs.length).set(pairs);
      kernels.squareLags(pointsAt, pairsAt, count, outAt, ...metric);
      const [first, length] = [(EXPONENT_BIAS + firstOctave) * PIECES_PER_OCTAVE, pieces.length / NUMBERS_PER_PIECE];
      const misses = kernels.lookUpSquares(outAt, count, piecesAt, first, length, variance, missedAt);
      out.set(new Float64Array(buffer, outAt, count));
      return new Int32Array(buffer, missedAt, misses);
    },
  };
}
