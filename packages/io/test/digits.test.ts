import fc from "fast-check";
import { expect, test } from "vitest";
import { formatCsv } from "../src";
import { parseNumber } from "../src/table/cells";

const bits = new DataView(new ArrayBuffer(8));
function neighbour(value: number, steps: number): number {
  bits.setFloat64(0, value);
  bits.setBigInt64(0, bits.getBigInt64(0) + BigInt(steps));
  return bits.getFloat64(0);
}

const digits = fc
  .array(fc.integer({ min: 0, max: 9 }), { minLength: 1, maxLength: 20, size: "max" })
  .map((each) => each.join(""));
const decimals = fc
  .tuple(fc.constantFrom("", "-"), digits, fc.nat(20))
  .map(([sign, text, place]) =>
    place < text.length ? `${sign}${text.slice(0, place)}.${text.slice(place)}` : sign + text,
  );
const edges = [
  ...Array.from({ length: 30 }, (_, k) => Number(`1e${k - 8}`)),
  ...Array.from({ length: 90 }, (_, k) => 2 ** (k - 25)),
].flatMap((value) => [-2, -1, 0, 1, 2].map((steps) => neighbour(value, steps)));

test("a table's numbers have the characters that String gives them", () => {
  const scaled = fc
    .tuple(decimals, fc.integer({ min: -12, max: 5 }))
    .map(([text, power]) => Number(`${text}e${power}`));
  const values = [
    ...edges,
    0,
    -0,
    ...fc.sample(fc.oneof(scaled, fc.double({ noNaN: true })), { seed: 1, numRuns: 30_000 }),
  ];
  const lines = formatCsv([{ name: "v", values }])
    .split("\n")
    .slice(1, -1);
  expect(values.filter((value, i) => lines[i] !== String(value))).toEqual([]);
});

test("a cell's number is the one that Number reads", () => {
  const halfway = ["9007199254740993", "9007199254740995", "4503599627370496.5", "4503599627370497.5"];
  const cells = [...halfway, ...edges.map(String), ...fc.sample(decimals, { seed: 2, numRuns: 30_000 })];
  expect(cells.filter((cell) => !Object.is(parseNumber(cell, "."), Number(cell)))).toEqual([]);
  expect(["", "-", ".", "1.2.3", "1-2", "0x10"].map((cell) => parseNumber(cell, "."))).toEqual(Array(6).fill(NaN));
});
