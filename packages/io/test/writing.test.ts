import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readTable, tableFromRecords, toObservations, toSites } from "../src";
import { checkCodes, observe, refused, withValues, workbook } from "./helpers";

const seeded = { seed: 12, numRuns: 200 };
const lines = (...rows: string[]): string => `${rows.join("\n")}\n`;
/** Longitude and latitude as they were read, through their use as covariates. */
const degrees = async (text: string, names = ["lon", "lat"]): Promise<number[]> =>
  (await observe(text, { covariates: names })).covariates!.map(({ values }) => values[0] as number);

describe("degrees and minutes", () => {
  test.each([
    ['"71°30\'36""W","33°15\'00""S"'],
    ["71°30'36\"W,33°15'00\"S"],
    ["W 71 30.6,S 33 15"],
    ["71° 30′ 36″ W,33º15’S"],
    ["-71:30:36,-33:15:00"],
    ["71-30-36W,33-15-00S"],
    ["71d30m36sW,33d15m0s S"],
    ["71.51W,33.25 south"],
    ['"71°30,6\' W",-33.25°'],
  ])("%s is the decimal pair", async (pair) => {
    const [lon, lat] = await degrees(lines("lon,lat,v", `${pair},1`));
    expect(lon).toBeCloseTo(-71.51, 12);
    expect(lat).toBeCloseTo(-33.25, 12);
  });

  test.each([
    ["lon,EW,lat,NS,v", "71.5,W,33.25,S,1", ["lon", "lat"]],
    ["lon_deg,lon_min,lon_hem,lat_deg,lat_min,lat_hem,v", "71,30,W,33,15,S,1", ["lon_deg", "lat_deg"]],
    ["lon_d,lon_m,lon_s,lat_d,lat_m,lat_s,v", "-71,29,60,-33,15,0,1", ["lon_d", "lat_d"]],
    ["Longitude (°W),Latitude (°S),v", "71.5,33.25,1", ["Longitude (°W)", "Latitude (°S)"]],
    ["lon_W,lat_S,v", "-71.5,-33.25,1", ["lon_W", "lat_S"]],
  ])("the parts may stand apart, under %s", async (header, row, names) => {
    expect(await degrees(lines(header, row), names)).toEqual([-71.5, -33.25]);
  });

  test("any place comes back, to the hundredth of a second that was written", async () => {
    const write = (ticks: number, letters: string, marks: string[]): string => {
      const size = Math.abs(ticks);
      const parts = [Math.floor(size / 360000), Math.floor(size / 6000) % 60, (size % 6000) / 100];
      return parts.map((part, i) => part + marks[i]).join("") + letters[ticks < 0 ? 1 : 0];
    };
    const ticks = (most: number) => fc.integer({ min: -most * 360000, max: most * 360000 });
    const marks = fc.constantFrom(["°", "'", '"'], ["° ", "′ ", "″ "], [" ", " ", " "], [":", ":", ""]);
    const property = fc.asyncProperty(ticks(180), ticks(89), marks, fc.constantFrom(...",;\t"), async (x, y, m, d) => {
      const text = lines(["x", "y", "v"].join(d), [write(x, "EW", m), write(y, "NS", m), 1].join(d));
      const { covariates, frame } = await observe(text, { covariates: ["x", "y"] });
      expect(frame.crs).toBe("EPSG:4326");
      [x, y].forEach((each, k) => expect(covariates![k].values[0]).toBeCloseTo(each / 360000, 10));
    });
    await fc.assert(property, seeded);
  });

  test.each([
    ["71 31.494,33 37.164,1", /degrees and minutes.*no hemisphere/],
    ["71°61'W,33°15'S,1", /row 2.*nor an angle/],
    ["33°15'S,71°30'W,1", /letter S.*\n.*--x "lat" --y "lon"/],
    ["-71°30'E,33°15'S,1", /disagree/],
    ["71.5W,33.2S,1\n71.6W,33.3S,1\n71.4,33.1S,1", /row 4.*no hemisphere/],
    ["-71.5,-33.2,1\n-71.6,-33.3,1\n-71 52,-33.1,1", /row 4.*not a number/],
  ])("%j is refused", async (rows, message) => {
    expect((await refused(observe(lines("lon,lat,v", rows)))).message).toMatch(message);
  });

  test("the lines of a local grid are not degrees, and an aspect is not a hemisphere", async () => {
    const { points, frame } = await observe(lines("x,y,v", "100E,20S,1"));
    expect([[...points], frame.crs]).toEqual([[100, -20], null]);
    expect(await degrees(lines("lon,lat,aspect,v", "10.5,50.5,S,1"))).toEqual([10.5, 50.5]);
  });
});

describe("points as text", () => {
  test("any point comes back exactly, however it is written", async () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
    const form = fc.constantFrom("POINT (X Y)", '"Point(X Y)"', "POINT Z (X Y 7)", "MULTIPOINT ((X Y))", '"c(X, Y)"');
    const property = fc.asyncProperty(number, number, form, async (x, y, written) => {
      const cell = written.replace("X", String(x)).replace("Y", String(y));
      expect([...(await observe(lines("geom,v", `${cell},1`))).points]).toEqual([x, y]);
    });
    await fc.assert(property, seeded);
  });

  test("an SRID is the system, an empty point is missing, and a line is refused by row", async () => {
    const text = lines("WKT,v", '"SRID=4326;POINT(10 50)",1', '"SRID=4326;POINT(11 51)",2', "POINT EMPTY,3");
    expect(await observe(text)).toMatchObject({ dropped: 1, frame: { crs: "EPSG:4326" } });
    expect((await refused(observe(`${text}"LINESTRING (1 2, 3 4)",4`))).problem).toContain("row 5");
  });

  test("they may be the only column, or be in records", async () => {
    expect((await readTable(lines("WKT", "POINT (1 2)"))).cells.slice(1)).toEqual([[1], [2]]);
    const table = tableFromRecords([{ wkt: "POINT (1 2)", x: 8, y: 9 }]);
    expect([...(await toObservations(table, { value: "y" })).points]).toEqual([1, 2]);
  });
});

describe("a value called x or y", () => {
  test("is never a coordinate", async () => {
    expect((await observe("e,lon,lat,x,y\n0,1,2,3,4\n", { value: "y" })).frame).toMatchObject({ x: "lon", y: "lat" });
    expect((await refused(observe("x,y,v\n1,2,3\n", { value: "y" }))).problem).toContain('besides the value "y"');
    expect((await refused(observe("x,y,v\n1,2,3\n", { value: "y", y: "y" }))).problem).toContain("is the value");
  });

  test("is not confused with one at prediction", async () => {
    const frame = { x: "X", y: "Y", unit: null, crs: null, projection: null };
    const sites = async (text: string) => toSites(await readTable(text), { frame, value: "y" });
    expect((await sites("X,Y\n1,2\n")).values).toBeUndefined();
    expect([...(await sites("X,Y,y\n1,2,3\n")).values!]).toEqual([3]);
  });
});

describe("quotes that are just text", () => {
  test("every row is read, wherever they fall", async () => {
    const cell = fc.constantFrom("bank", '"Las Palmas', 'well 6"', '"', '"Old" mill', 'a "b" c');
    const rows = fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 8 });
    const property = fc.asyncProperty(rows, fc.constantFrom(...",;\t"), fc.boolean(), async (notes, d, first) => {
      const row = (a: string, numbers: unknown[], b: string): string =>
        (first ? [a, ...numbers] : [...numbers, b]).join(d);
      const body = notes.map(([a, b], i) => row(a, [i, 2 * i, i + 0.5], b));
      const { values } = await observe(lines(row("a", ["x", "y", "v"], "b"), ...body));
      expect([...values]).toEqual(notes.map((_, i) => i + 0.5));
    });
    await fc.assert(property, seeded);
  });

  test("a cell that would hold rows gets a note, and a real cell of several lines does not", async () => {
    expect(checkCodes(await observe(lines("n,x,y,v", '"a,1,2,3', "b,4,5,6", 'c",7,8,9')))).toEqual(["quotes"]);
    const real = await observe(lines("x,y,n,v,w", '1,2,"a\n5, 6, b",3,4'), { factors: ["n"] });
    expect([checkCodes(real), real.covariates![0].values]).toEqual([[], ["a 5, 6, b"]]);
  });

  test("ditto marks keep their columns and repeat the level", async () => {
    const text = lines("a,b,x,y,v", "clay,wet,1,2,3", '",",4,5,6', '",dry,7,8,9');
    const { values, covariates } = await observe(text, { covariates: ["a"] });
    expect([[...values], covariates![0].values]).toEqual([
      [3, 6, 9],
      ["clay", "clay", "clay"],
    ]);
  });
});

describe("rows and headers", () => {
  const body = (row: (i: number) => string): string[] => [1, 2, 3, 4].map(row);
  test.each([
    ["R's row names with an empty last column", ["x\ty\tv\tnote", ...body((i) => `${i}\t${900 + i}\t7\t${i}.5\t`)]],
    [
      "those of a subset",
      ["x\ty\tv\tnote", ...body((i) => `${3 * i}\t${900 + i}\t7\t${i}.5\t${i === 2 ? "wet" : ""}`)],
    ],
    ["those before names", ["site;x;y;v;w", ...body((i) => `${i};S${i};${900 + i};7;${i}.5;`)]],
    ["those before a note", ["v,x,y,note", ...body((i) => `${i},${i}.5,${900 + i},7,`)]],
    ["those between spaces", ["x y v note", ...body((i) => `${i} ${900 + i} 7 ${i}.5 `)]],
    ["a blank after each row", ["x y v", ...body((i) => `${900 + i} 7 ${i}.5 `)]],
    ["a spare delimiter after ids", ["id\tx\ty\tv", ...body((i) => `${i}\t${900 + i}\t7\t${i}.5\t`)]],
    ["a spare delimiter after coordinates", ["x\ty\tv", ...body((i) => `${900 + i}\t7\t${i}.5\t`)]],
    ["a unit that is a number", ["x,y,v", "m,m,1e-3", ...body((i) => `${900 + i},7,${i}.5`)]],
    ["a header of two rows", ["Place,,v", "x,y,", ...body((i) => `${900 + i},7,${i}.5`)]],
  ])("%s", async (_, rows) => {
    const { points, values } = await observe(lines(...rows));
    expect([[...points], [...values]]).toEqual([
      [901, 7, 902, 7, 903, 7, 904, 7],
      [1.5, 2.5, 3.5, 4.5],
    ]);
  });

  test("row names that cannot be told from a spare delimiter get a warning", async () => {
    const text = lines("depth\tx\ty\tv", ...body((i) => `${i}\t${900 + i}\t7\t${i}.5\t`));
    expect(checkCodes(await observe(text))).toEqual(["row-names"]);
  });

  test("the guess is then the reading whose coordinates span like lengths", async () => {
    const place = (i: number): string => `${900 * i}\t${800 * i}`;
    const named = await observe(lines("v\tx\ty\tsoil", ...body((i) => `${i}\t${i}.5\t${place(i)}\t`)));
    const spare = await observe(lines("Probe\tx\ty\tv", ...body((i) => `${i}\t${place(i)}\t${i}.5\t`)));
    for (const { points, values } of [named, spare]) expect([points[0], points[1], values[0]]).toEqual([900, 800, 1.5]);
  });
});

describe("cells", () => {
  const covariate = async (cells: unknown[]): Promise<string[]> =>
    checkCodes(await observe(lines("x,y,v,c", ...cells.map((c, i) => `${1000 + i},1,2,${c}`)), { covariates: ["c"] }));

  test("whole numbers that look like classes get a note", async () => {
    expect(await covariate([1, 2, 3, 1, 2, 3, 1, 2, 3])).toEqual(["covariate-slope"]);
    expect(await covariate(['"11"', '"12"', "NA", '"40"'])).toContain("covariate-slope");
    expect(await covariate([173, 356, 358, 450])).toEqual([]);
    expect(await covariate([0, 1, 0, 1, 0, 1, 0, 1])).toEqual([]);
  });

  test.each(["<0.5", "< 0,5", "ND", "n.d.", "<LOD", "BDL", ">2000"])("%s is a detection limit", async (cell) => {
    const { message } = await refused(observe(withValues([cell, 1, cell], ";")));
    expect(message).toMatch(/row 2.*detection limit.*2 such cells of 3.*\n.*biases/);
  });

  test.each(["#DIV/0!", "#VALUE!", "#NAME?", "#REF!", "#NUM!", "#WERT!", "#NV", "Err:502"])(
    "%s is a missing cell, also at the start of a row",
    async (cell) => {
      expect(await observe(lines("v,x,y", `${cell},1,2`, "3,4,5"))).toMatchObject({ dropped: 1 });
    },
  );
});

describe("workbooks", () => {
  const sheet = (name: string, value: number) => [
    ["x", "y", name],
    [1, 2, value],
  ];

  test("a hidden sheet is read only when it is asked for", async () => {
    const book = workbook({ "Old &amp; wrong": sheet("v", 3), New: sheet("v", 4) }, { hidden: 0 });
    const read = await observe(book);
    expect([read.values[0], checkCodes(read), (await observe(book, { sheet: 1 })).values[0]]).toEqual([4, [], 3]);
  });

  test("the sheet that has the column is read, and named", async () => {
    const book = workbook({ Lead: sheet("lead", 3), Zinc: sheet("v", 4) });
    const { values, checks } = await observe(book);
    expect([values[0], checks![0].message]).toEqual([4, expect.stringContaining('sheet "Zinc"')]);
    expect((await refused(observe(book, { sheet: "Lead" }))).code).toBe("missing-column");
  });

  test("merged cells are filled, but for titles and footnotes", async () => {
    const rows = [
      ["Survey"],
      ["x", "y", "Metals", "", "soil"],
      ["", "", "lead", "v"],
      [1, 2, 3, 4, "clay"],
      ["", "", 5, 6],
      ["Source: the lab"],
    ];
    const merges = ["A1:E1", "A2:A3", "B2:B3", "C2:D2", "E2:E3", "A4:A5", "B4:B5", "E4:E5", "A6:E6"];
    const { points, values, covariates } = await observe(workbook({ A: rows }, { merges }), { covariates: ["soil"] });
    expect([[...points], [...values], covariates![0].values]).toEqual([
      [1, 2, 1, 2],
      [4, 6],
      ["clay", "clay"],
    ]);
  });
});
