import { describe, expect, test } from "vitest";
import { describeWith, readShared } from "#testing";
import { guessColumns, readTable, tableFromRecords, toObservations, toSites } from "../src";
import { checkCodes, observe, refused, withValues } from "./helpers";

const frame = { x: "x", y: "y", unit: null, crs: null, projection: null };
const withCovariate = (cells: string[]): string => `x,y,v,c\n${cells.map((c, i) => `${i},1,2,${c}\n`).join("")}`;

describe("missing cells", () => {
  const text = withValues([1, "", "NA", "NaN", "n/a", "-", "#N/A", 2]);

  test("their rows are dropped and counted", async () => {
    const { values, rows, dropped, checks } = await observe(text);
    expect([[...values], Array.from(rows!), dropped]).toEqual([[1, 2], [2, 9], 6]);
    expect(checks).toMatchObject([{ code: "rows-dropped", message: expect.stringContaining("6 of 8 rows") }]);
  });

  test("their rows stay for prediction", async () => {
    const { values } = await toSites(await readTable(text), { frame, value: "V" });
    expect([...values!]).toEqual([1, NaN, NaN, NaN, NaN, NaN, NaN, 2]);
    const sites = await toSites(await readTable("x,y,c\nNA,1,a\n2,3,\n"), {
      frame,
      value: "v",
      covariates: [{ name: "c", kind: "factor" }],
    });
    expect([[...sites.points], sites.covariates![0].values, sites.values]).toEqual([
      [NaN, 1, 2, 3],
      ["a", null],
      undefined,
    ]);
  });

  test("covariates stay in step with the rows that are kept", async () => {
    const options = { covariates: ["c", "f", "X"] };
    const { covariates } = await observe("x,y,v,c,f\n1,1,1,5,a\n2,2,2,,b\n3,3,3,7,NA\n4,4,4,8,d\n", options);
    expect(covariates!.map(({ values }) => [...values])).toEqual([
      [5, 8],
      ["a", "d"],
      [1, 4],
    ]);
  });

  test("an unused column neither drops a row nor causes a refusal", async () => {
    expect((await observe("x;y;v;c;c\n1;2;3;;1,234\n2;3;4;<5;oops\n")).dropped).toBe(0);
  });

  test("a column with no value at all is named", async () => {
    expect((await refused(observe(withValues(["NA", ""])))).problem).toContain('2 in "v"');
  });
});

describe("stray words", () => {
  test.each(["<0.5", "trace", "12..5", "0x10", "Infinity", "1e999", "10²", "3 4", "=SUM(A1)"])(
    "%s is refused by row and column, first or later",
    async (word) => {
      expect((await refused(observe(withValues([1, word, 3])))).problem).toContain(`row 3: "${word}" in column "v"`);
      expect((await refused(observe(withValues([word, 1, 3])))).problem).toContain(`row 2: "${word}" in column "v"`);
    },
  );

  test.each([[["1", "high", "3"]], [["a", "b", "3"]], [["135 m", "12.5 m"]], [["5%", "7%"]], [["<0.5", ">9"]]])(
    "the covariate %j does not become a factor unasked",
    async (cells) => {
      expect((await refused(observe(withCovariate(cells), { covariates: ["c"] }))).remedy).toContain('--factors "c"');
    },
  );

  test("--missing declares a word", async () => {
    expect((await observe(withValues([1, "trace"]), { missing: ["Trace"] })).dropped).toBe(1);
  });
});

describe("codes for no value", () => {
  test.each([1e-9, 1, 1e9])("-9999 and -999 among positive values of size %d get a warning", async (scale) => {
    for (const code of [-9999, -999]) {
      const { checks } = await observe(withValues([scale, 2 * scale, code, 5 * scale]));
      expect(checks).toMatchObject([
        { code: "outliers", severity: "warning", remedy: expect.stringContaining(`--missing "${code}"`) },
      ]);
    }
  });

  test("-999 is suspect among temperatures, but not among depths", async () => {
    expect(checkCodes(await observe(withValues([-12, 30, -999])))).toEqual(["outliers"]);
    expect(checkCodes(await observe(withValues([-1500, -20, -999, 99])))).toEqual([]);
  });

  test("--missing declares a code in any spelling", async () => {
    const observations = await observe(withValues(["1,5", "-9999,00", "-9999"], ";"), { missing: ["-9999"] });
    expect([[...observations.values], checkCodes(observations)]).toEqual([[1.5], ["rows-dropped"]]);
  });
});

describe("columns", () => {
  test.each([
    ["X", "Y", null],
    ["EASTING", "Northing", null],
    ["Easting (m)", "Northing (m)", "m"],
    ["x_km", "y_km", "km"],
    ["POINT_X", "POINT_Y", null],
    ["xcoord", "ycoord", null],
    ["Lon", "LAT", "km"],
    ["decimalLongitude", "decimalLatitude", "km"],
    ["Longitude (°E)", "Latitude (°N)", "km"],
  ])("%s and %s are found as coordinates", async (x, y, unit) => {
    expect((await observe(`v,${y},${x}\n1,2,3\n`)).frame).toMatchObject({ x, y, unit });
  });

  test("R's row numbers are not taken for x", async () => {
    expect([...(await observe("X,x,y,v\n1,5,6,7\n")).points]).toEqual([5, 6]);
  });

  test("a refusal for want of a column lists the columns", async () => {
    expect((await refused(observe("a,b,v\n1,2,3\n"))).message).toMatch(/"a", "b", "v".*\n.*--x and --y/);
    expect((await refused(observe("x,y,w\n1,2,3\n"))).message).toMatch(/no column "v".*"x", "y", "w".*\n.*--value/);
  });

  test("two different columns of a used name are refused", async () => {
    expect((await refused(observe("x,y,v,v\n1,2,3,4\n"))).code).toBe("duplicate-column");
  });

  test("the value cannot be its own covariate", async () => {
    expect((await refused(observe(withValues([1]), { covariates: ["V"] }))).code).toBe("invalid-option");
  });

  test("__proto__ and markup are names and levels like any other", async () => {
    const text = "x,y,__proto__,<script>\n1,2,3,constructor\n2,3,4,__proto__\n";
    const { values, covariates } = await observe(text, { value: "__proto__", covariates: ["<script>"] });
    expect([[...values], covariates![0].values]).toEqual([
      [3, 4],
      ["constructor", "__proto__"],
    ]);
    expect(tableFromRecords(JSON.parse('[{"__proto__": 1}]')).columns).toEqual(["__proto__"]);
  });

  test("1, 1.0 and the number 1 are one level, and long codes stay apart", async () => {
    const cells = [1, "1", "1.0", " 1,00 ", "12345678901234567", "12345678901234568"];
    const table = tableFromRecords(cells.map((f) => ({ x: 0, y: 0, v: 0, f })));
    const { covariates } = await toObservations(table, { value: "v", covariates: ["f"], factors: ["F"] });
    expect(covariates).toMatchObject([{ kind: "factor", values: ["1", "1", "1", "1", cells[4], cells[5]] }]);
  });

  test("levels that differ only in case get a warning", async () => {
    expect(checkCodes(await observe(withCovariate(["Clay", "clay"]), { covariates: ["c"] }))).toEqual([
      "factor-levels",
    ]);
  });

  test("a coordinate that is a covariate is found under its new name at prediction", async () => {
    const table = await readTable("easting,northing\n1,2\n");
    const { covariates } = await toSites(table, { frame, covariates: [{ name: "y", kind: "number" }] });
    expect([...covariates![0].values]).toEqual([2]);
  });

  test("the guess passes over identifiers and coordinates", async () => {
    expect(guessColumns(await readTable("name,rain,lon,lat,ID\na,1,2,3,4\n"))).toEqual({
      x: "lon",
      y: "lat",
      value: "rain",
      numeric: ["rain", "lon", "lat", "ID"],
      text: ["name"],
    });
  });
});

describeWith("shared", "the Meuse samples", () => {
  test("lose the two rows without organic matter, and have three levels of flooding", async () => {
    const options = { value: "zinc", covariates: ["om"], factors: ["ffreq"], crs: "epsg:28992" };
    const { dropped, covariates, frame } = await observe(readShared("data/meuse/samples.csv"), options);
    expect([dropped, new Set<unknown>(covariates![1].values)]).toEqual([2, new Set(["1", "2", "3"])]);
    expect(frame).toEqual({ x: "x", y: "y", unit: "m", crs: "EPSG:28992", projection: null });
  });
});
