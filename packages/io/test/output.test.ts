import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, test, vi } from "vitest";
import { expectClose, scratchFolder } from "#testing";
import { encodeCsv, formatCsv, formatGeoJson, readTable, tableColumns } from "../src";
import { readBytes, readJsonFile, readTableFile, writeAtomic } from "../src/node";
import { refused } from "./helpers";

const parse = (text: string): string[][] => Papa.parse<string[]>(text.slice(0, -1), { delimiter: "," }).data;

describe("CSV", () => {
  test("another parser reads back every digit and character", () => {
    const text = fc.string({ unit: fc.constantFrom(...'a ,;"\n\té') }).map((s) => `k${s}`);
    fc.assert(
      fc.property(fc.array(fc.tuple(text, fc.double({ noNaN: true }))), (rows) => {
        const columns = ["a", "b"].map((name, i) => ({ name, values: rows.map((row) => row[i]) }));
        expect(parse(formatCsv(columns))).toEqual([["a", "b"], ...rows.map((row) => row.map(String))]);
      }),
    );
  });

  test("the bytes fill their buffer, so a program may pass the buffer on", () => {
    const { buffer } = encodeCsv([{ name: "a", values: [1, 2] }]);
    expect(new TextDecoder().decode(buffer)).toBe("a\n1\n2\n");
  });

  test("formulas become text, negative numbers stay, and missing cells are empty", () => {
    const values = ["=SUM(A1)", "+a", "-1+2", "@a", " =1", "-1.5", -2, NaN, null];
    const written = ["'=name", "'=SUM(A1)", "'+a", "'-1+2", "'@a", "' =1", "-1.5", "-2", "", ""];
    expect(parse(formatCsv([{ name: "=name", values }])).flat()).toEqual(written);
  });

  test("a table's own columns come out with decimal points, and its codes as they were", async () => {
    const table = await readTable("id;x;note\n007;1.200,5;a,b\n12;NA;\n");
    expect(formatCsv(tableColumns(table))).toBe('id,x,note\n007,1200.5,"a,b"\n12,,\n');
  });
});

describe("GeoJSON", () => {
  test("is in longitude and latitude when the system is known", async () => {
    const text = await formatGeoJson({ points: Float64Array.of(500_000, 0), columns: [], crs: "EPSG:25833" });
    expectClose(JSON.parse(text).features[0].geometry.coordinates, [15, 0], 1e-9, 1);
  });

  test("keeps every row and every name", async () => {
    const columns = ["__proto__", "a", "a"].map((name) => ({ name, values: ["</b>", NaN] }));
    const table = await readTable(await formatGeoJson({ points: Float64Array.of(700, 2, NaN, 1), columns, crs: null }));
    expect(table.columns).toEqual(["x", "y", "__proto__", "a", "a_2"]);
    expect(table.cells.slice(0, 3)).toEqual([
      [700, ""],
      [2, ""],
      ["</b>", ""],
    ]);
  });
});

describe("files", () => {
  const folder = scratchFolder();
  const file = (name: string, content: string): string => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };

  test("a missing file, a folder and a file past the limit are refused", async () => {
    expect((await refused(readBytes(join(folder, "none.csv")))).problem).toMatch(/none\.csv.*no such file/);
    expect((await refused(readBytes(folder))).problem).toContain("is a folder");
    truncateSync(file("huge.csv", ""), 600e6);
    expect((await refused(readBytes(join(folder, "huge.csv")))).problem).toContain("limit is 500 MB");
  });

  test("a table is named by its path", async () => {
    expect((await readTableFile(file("a.csv", "x,y\n1,2"))).source).toBe(join(folder, "a.csv"));
  });

  test("JSON may have a byte-order mark; truncated and foreign files are told apart", async () => {
    const what = "a mesh file";
    expect(await readJsonFile(file("a.json", '\ufeff{"a":1}'), { what })).toEqual({ a: 1 });
    expect((await refused(readJsonFile(file("b.json", '{"a":[1,"}]'), { what }))).code).toBe("truncated-file");
    expect((await refused(readJsonFile(file("c.json", "x,y"), { what }))).message).toMatch(
      /not valid JSON.*a mesh file/s,
    );
  });

  test("writing creates folders, follows a link, and leaves only the file", async () => {
    const path = join(folder, "new", "deep", "fit.json");
    await writeAtomic(path, "old");
    symlinkSync(path, join(folder, "link"));
    await writeAtomic(join(folder, "link"), Uint8Array.of(65));
    expect([readFileSync(path, "utf8"), readdirSync(join(path, ".."))]).toEqual(["A", ["fit.json"]]);
  });

  test("the earlier file is whole while writing, and after the disk fills", async () => {
    mkdirSync(join(folder, "full"));
    const path = file("full/fit.json", "earlier");
    const handle = await open(path);
    let meanwhile = "";
    const spy = vi.spyOn(Object.getPrototypeOf(handle), "writeFile").mockImplementation(async function (this: unknown) {
      await (this as typeof handle).write("half");
      meanwhile = readFileSync(path, "utf8");
      throw Object.assign(new Error("no space"), { code: "ENOSPC" });
    });
    const { problem } = await refused(writeAtomic(path, "later")).finally(() => spy.mockRestore());
    await handle.close();
    expect(problem).toContain("disk is full");
    expect([meanwhile, readFileSync(path, "utf8"), readdirSync(join(folder, "full"))]).toEqual([
      "earlier",
      "earlier",
      ["fit.json"],
    ]);
  });

  test("a folder, or a path through a file, is refused as a target", async () => {
    expect((await refused(writeAtomic(folder, "a"))).problem).toContain("is a folder");
    expect((await refused(writeAtomic(join(file("plain", ""), "a"), "a"))).problem).toContain("not a folder");
    expect(existsSync(folder)).toBe(true);
  });
});
