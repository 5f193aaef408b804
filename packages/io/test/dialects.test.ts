import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { isInputError } from "@anisofield/core";
import { readTable, tableFromRecords, toObservations } from "../src";
import { checkCodes, observe, refused, withValues, workbook } from "./helpers";

const HEADER = ["site", "x", "y", "v"];
const RECORDS: [string, number, number, number][] = [
  ["Bjørk", 1200.5, -3.25, 1234.5],
  ["Œuvre", 1300, 4.5, 987],
  ["Åsen", 1450.25, 7, 1234567.25],
  ["Mühle", 990, 0.125, 12.75],
];

function write(delimiter = ",", number: (value: number) => string = String, header = HEADER): string {
  const rows = RECORDS.map(([name, ...numbers]) => [name, ...numbers.map(number)]);
  return [header, ...rows].map((row) => `${row.join(delimiter)}\n`).join("");
}
const clean = write();
const local = (locale: string) => (value: number) => value.toLocaleString(locale);
const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le");
const windows = (text: string): Buffer => Buffer.from(text.replace("Œ", "\x8c"), "latin1");
const geojson = JSON.stringify({
  type: "FeatureCollection",
  features: RECORDS.map(([site, x, y, v]) => ({
    type: "Feature",
    geometry: { type: "Point", coordinates: [x, y] },
    properties: { site, v },
  })),
});

describe("a file gives the clean file's result", () => {
  test.each<[string, string | Uint8Array]>([
    ["as it is", clean],
    ["with a byte-order mark", Buffer.from(`\ufeff${clean}`)],
    ["in UTF-16", utf16(`\ufeff${write("\t")}`)],
    ["in big-endian UTF-16", utf16(`\ufeff${clean}`).swap16()],
    ["in UTF-16 with no mark", utf16(clean)],
    ["in windows-1252", windows(clean)],
    [
      "in UTF-8 with one Windows byte",
      Buffer.concat([Buffer.from(clean.split("ü")[0]), windows(`ü${clean.split("ü")[1]}`)]),
    ],
    ["with decomposed accents", clean.normalize("NFD")],
    ["with CRLF", clean.replaceAll("\n", "\r\n")],
    ["with CR", clean.replaceAll("\n", "\r")],
    ["with mixed line ends", clean.replace("\n", "\r\n")],
    ["with semicolons", write(";")],
    ["with tabs", write("\t")],
    ["with bars", write("|")],
    ["with aligned columns", write("   ").replace(/^/gm, " ")],
    ["with a space before each quote", write(", ", (value) => `"${value}"`)],
    ["with decimal commas", write(";", (value) => String(value).replace(".", ","))],
    ["with decimal commas between spaces", write(" ", (value) => String(value).replace(".", ","))],
    ["with quoted decimal commas", write(",", (value) => `"${String(value).replace(".", ",")}"`)],
    ["with American thousands", write(",", (value) => `"${local("en-US")(value)}"`)],
    ["with Indian thousands", write("\t", local("en-IN"))],
    ["with German thousands", write(";", local("de-DE"))],
    ["with French thousands", write(";", local("fr-FR"))],
    ["with Swiss thousands", write(";", local("de-CH"))],
    ["with Swedish minus signs", write(";", local("sv-SE"))],
    ["with exponents", write(",", (value) => value.toExponential().toUpperCase())],
    ["with title rows", `Rain, by site\nYear,2020\n,,,\n${clean}`],
    ["with comments", `# from "the gauge, one\n${clean.replace("\nÅ", "\n# checked\nÅ")}`],
    ["with the header as a comment", `# made by a script\n# ${write(" ")}`],
    ["with group names above the header", `Place,,,Rain\n${clean}`],
    ["with a row of units", clean.replace("\n", "\n,m,m,mm\n")],
    ["with empty rows", `\n${clean.replaceAll("\n", "\n \n")},,,\n`],
    ["with a total and a footnote", `${clean}Total,4940.75,8.375,1236801.5\nSource: the gauge\n`],
    ["with its header repeated", clean.replace("\nÅ", "\nsite,x,y,v\nÅ")],
    ["with trailing separators", clean.replaceAll("\n", ",\n")],
    ["with Excel's separator line", `sep=;\n${write(";")}`],
    ["in a code fence", `\`\`\`csv\n${clean}\`\`\`\n`],
    ["with padded headers in capitals", write(",", String, [" SITE", "X ", " Y ", "V\u00a0"])],
    ["with R's row names", write(" ").replace(/\n(?=.)/g, (_, at: number) => `\n"${at}" `)],
    ["as a workbook", workbook({ Data: [HEADER, ...RECORDS] })],
    ["as a workbook with notes first", workbook({ Notes: [["Read me"]], Data: [["Rain"], [], HEADER, ...RECORDS] })],
    ["as GeoJSON", geojson],
    ["as JSON records", JSON.stringify(RECORDS.map(([site, x, y, v]) => ({ site, x, y, v })))],
  ])("%s", async (_, data) => {
    const { points, values, covariates } = await observe(data, { covariates: ["site"] });
    expect([...points]).toEqual(RECORDS.flatMap(([, x, y]) => [x, y]));
    expect([...values]).toEqual(RECORDS.map((record) => record[3]));
    expect(covariates).toEqual([{ kind: "factor", name: "site", values: RECORDS.map(([name]) => name) }]);
  });
});

describe("ambiguous numbers", () => {
  test.each([
    ["1,234", ";"],
    ["1.234", ";"],
    ["1.234", "\t"],
    ['"1,234"', ","],
  ])("%s among integers, split by %j, is refused with the flag that settles it", async (cell, delimiter) => {
    const { message } = await refused(observe(withValues([987, cell], delimiter)));
    expect(message).toMatch(/row 3.*column "v" is ambiguous.*\n.*--decimal/);
  });

  test("--decimal settles them", async () => {
    const text = withValues([987, "1,234"], ";");
    expect((await observe(text, { decimal: "," })).values[1]).toBe(1.234);
    expect((await observe(text, { decimal: "." })).values[1]).toBe(1234);
  });

  test("other columns settle them, with a note if that means thousands", async () => {
    const decimals = await observe("x;y;v\n0,5;1;1,234\n");
    const thousands = await observe("x;y;v\n0.5;1;1,234\n");
    expect([decimals.values[0], checkCodes(decimals)]).toEqual([1.234, []]);
    expect([thousands.values[0], checkCodes(thousands)]).toEqual([1234, ["number-format"]]);
  });

  test("1.234 is a decimal in comma-separated text, and a workbook's numbers are never in doubt", async () => {
    expect((await observe(withValues([987, "1.234"]))).values[1]).toBe(1.234);
    expect((await observe(workbook({ A: [HEADER, ["a", "0,5", 2, 1.234]] }))).values[0]).toBe(1.234);
  });

  test("two decimal marks in a column are refused by row", async () => {
    expect((await refused(observe(withValues(["1.5", "2.5", "3,5"], ";")))).problem).toContain('row 4: "3,5"');
  });

  test("unquoted decimal commas in comma-separated text are refused", async () => {
    expect((await refused(observe("x,y,v\n1,5,3,5\n2,7,4,25\n3,1,4,5\n"))).code).toBe("ragged-row");
  });
});

describe("layout", () => {
  test("rows are numbered as an editor numbers them", async () => {
    expect([...(await readTable('Title\n\nn,x,y\n"a\nb",1,2\n\nc,3,4\n')).rows]).toEqual([4, 7]);
    expect([...(await readTable(workbook({ A: [[], HEADER, [], RECORDS[0]] }))).rows]).toEqual([4]);
  });

  test("a file with no header keeps its first row", async () => {
    const table = await readTable("1 2 3\n4 5 6\n");
    expect([table.columns, table.cells[0]]).toEqual([
      ["column1", "column2", "column3"],
      ["1", "4"],
    ]);
  });

  test("years may name columns, and # may start a name", async () => {
    const { values } = await observe("id,x,y,2019,2020,2021\n#1,1,2,3,4,5\n#2,2,3,6,7,8\n", { value: "2020" });
    expect([...values]).toEqual([4, 7]);
  });

  test("a last row with only a name, or with the level average, is data", async () => {
    expect((await readTable(`${clean}Station 12,,,\n`)).rows.length).toBe(5);
    expect((await readTable(`${clean}average,1,2,3\n`)).rows.length).toBe(5);
  });

  test("skipped rows and short rows are reported", async () => {
    expect(checkCodes(await observe(`${clean}Total,1,2,3\n`))).toEqual(["rows-skipped"]);
    expect(checkCodes(await observe(`${clean}Cut,12`))).toEqual(["rows-short", "rows-dropped"]);
  });

  test("--sheet takes a name or a place, and a choice among sheets is reported", async () => {
    const book = workbook({ Old: [HEADER, RECORDS[0]], New: [HEADER, RECORDS[1]] });
    for (const sheet of ["new", "2", 2]) expect((await observe(book, { sheet })).values[0]).toBe(987);
    expect(checkCodes(await observe(book))).toEqual(["sheet"]);
    expect((await refused(observe(book, { sheet: "x" }))).remedy).toContain('"Old", "New"');
  });

  test.each([
    ["Почва глинистая", "cfeef7e2e020e3ebe8ede8f1f2e0ff"],
    ["Wrocław", "57726f63b36177"],
    ["粘土の表面です", "94539379" + "82cc955c96ca82c582b7"],
  ])("the code page of %s is guessed, with a note", async (word, hex) => {
    const line = Buffer.concat([Buffer.from("1,2,3,"), Buffer.from(hex, "hex"), Buffer.from("\n")]);
    const observations = await observe(Buffer.concat([Buffer.from("x,y,v,f\n"), line, line, line]), { factors: ["f"] });
    expect([observations.covariates![0].values[0], checkCodes(observations)]).toEqual([word, ["encoding"]]);
  });

  test("--encoding overrides the guess", async () => {
    const table = await readTable(Buffer.from("x,y,f\n1,2,\xf8", "latin1"), { encoding: "cp1250" });
    expect(table.cells[2]).toEqual(["ř"]);
  });

  test("a table survives the trip to a worker", async () => {
    const table = await readTable(clean);
    expect(structuredClone(table)).toEqual(table);
  });

  test("records with differing keys make one table", async () => {
    const table = tableFromRecords([
      { x: 1, y: 2 },
      { v: 3, y: 5, x: 4 },
      { x: 1, y: 2, v: NaN },
    ]);
    const { points, dropped } = await toObservations(table, { value: "v" });
    expect([[...points], dropped]).toEqual([[4, 5], 2]);
  });
});

describe("refusals", () => {
  test.each<[string, string | Uint8Array, object, RegExp]>([
    ["an empty file", "\n", {}, /is empty/],
    ["a header alone", "x,y,v\n", {}, /no rows/],
    ["an end inside quotes", 'x,y,n\n1,2,"a"\n3,4,"b', {}, /row 3.*quote/],
    ["a gap between aligned columns", "x y v\n1 2 3\n4   6\n7 8 9\n", {}, /row 3 has 2 cells/],
    ["too many rows", clean, { maxRows: 3 }, /limit of 3 rows.*\n.*--max-rows/],
    ["an old workbook", Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1), {}, /\.xls/],
    ["a truncated workbook", workbook({ A: [HEADER] }).slice(0, 300), {}, /truncated/],
    ["a binary file", Uint8Array.from({ length: 999 }, (_, i) => (i * 37) % 251), {}, /binary/],
    ["a web page", "<!DOCTYPE html><p>1,2", {}, /web page/],
    ["truncated GeoJSON", geojson.slice(0, 150), {}, /truncated/],
    ["polygons", '{"type":"Polygon","coordinates":[]}', {}, /--boundary/],
    ["an unknown encoding", Buffer.from(clean), { encoding: "runes" }, /--encoding/],
    ["a long delimiter", clean, { delimiter: "ab" }, /--delimiter/],
  ])("%s", async (_, data, options, message) => {
    expect((await refused(readTable(data, options))).message).toMatch(message);
  });
});

describe("properties", () => {
  const text = fc.string({ unit: fc.constantFrom(..."ab ,;\t\"'\né|"), maxLength: 8 }).map((s) => `k${s}k`);
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);

  test("whatever Papa Parse writes is read back, with the delimiter found", async () => {
    const rows = fc.array(fc.tuple(text, number, number, number), { minLength: 1, maxLength: 12 });
    await fc.assert(
      fc.asyncProperty(rows, fc.constantFrom(",", ";", "\t", "|"), async (data, delimiter) => {
        const table = await readTable(Papa.unparse([HEADER, ...data], { delimiter }));
        expect(table.columns).toEqual(HEADER);
        expect(table.cells).toEqual(HEADER.map((_, column) => data.map((row) => String(row[column]))));
      }),
    );
  });

  test("any text gives finite observations or a refusal", async () => {
    const pieces = fc.constantFrom("x,y,v\n", "1,2,3\n", ...'xyv12.,;\t \n"#-{[', "NA", "Total");
    await fc.assert(
      fc.asyncProperty(fc.string({ unit: pieces, maxLength: 30, size: "max" }), async (data) => {
        const outcome = await observe(data).catch((error: Error) => error);
        if (outcome instanceof Error) expect(isInputError(outcome), outcome.stack).toBe(true);
        else expect([...outcome.points, ...outcome.values].every(Number.isFinite)).toBe(true);
      }),
      { numRuns: 500 },
    );
  });
});
