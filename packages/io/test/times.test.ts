import { formatTime } from "@anisofield/core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseTimes, readTable, tableFromRecords, toObservations, toSites } from "../src";
import { checkCodes, observe, refused } from "./helpers";

const DAY = 86_400_000;
const day = (iso: string): number => Date.parse(iso) / DAY;
const csv = (cells: (string | number)[]): string =>
  ["x,y,v,t", ...cells.map((cell, i) => `${i},${i * i},${i},"${cell}"`)].join("\n");
const read = (cells: (string | number)[], options = {}) => observe(csv(cells), { time: "t", ...options });

async function written(cells: (string | number)[], options = {}): Promise<string[]> {
  const { columns, time } = await read(cells, options);
  return Array.from(columns?.time ?? [], (each) => formatTime(each, time));
}

describe("a column of times", () => {
  test.each([
    ...["1987-06-03", "1987/6/3", "19870603", "03.06.1987", "3. 6. 1987", "3 Jun 1987", "3-JUN-87", "03jun1987"],
    ...["June 3, 1987", "Wednesday, 3rd of June 1987", "1987-Jun-03", "1987-06-03T00:00:00.000Z", "1987-06-02 24:00"],
  ])("reads %s as 3 June 1987", async (cell) => {
    expect((await read([cell, cell])).columns?.time[0]).toBe(day("1987-06-03"));
  });

  test.each([
    ...["1987-06-03T14:30", "1987-06-03 14:30:00 UTC", "1987-06-03T16:30:00+02:00", "1987-06-03T09:00-0530"],
    ...["3 Jun 1987, 2:30 pm", "03.06.1987 14:30", "19870603T143000Z"],
  ])("reads %s as half past two in UTC", async (cell) => {
    expect(await written([cell, cell])).toEqual(["1987-06-03T14:30:00Z", "1987-06-03T14:30:00Z"]);
  });

  test("reads back whatever it writes, and agrees with JavaScript's own dates", () => {
    const axis = { name: "t", kind: "date" } as const;
    fc.assert(
      fc.property(fc.integer({ min: -5e12, max: 5e12 }), (ms) => {
        const texts = [formatTime(ms / DAY, axis), new Date(ms).toISOString()];
        expect(parseTimes(texts, { name: "times", axis })).toEqual([ms / DAY, ms / DAY]);
      }),
      { seed: 1 },
    );
  });

  test("takes the dates of a caller's records, as a workbook gives them", async () => {
    const records = [0, 1.5].map((t) => ({ x: t, y: t, v: t, t: new Date(t * DAY) }));
    const { columns } = await toObservations(tableFromRecords(records), { value: "v", time: "t" });
    expect([...(columns?.time ?? [])]).toEqual([0, 1.5]);
  });

  test("settles 03/06/1987 by the rest of the column or by the stated order, and refuses it otherwise", async () => {
    expect((await written(["03/06/1987", "13/06/1987"]))[0]).toBe("1987-06-03");
    expect((await written(["03/06/1987", "06/13/1987"]))[0]).toBe("1987-03-06");
    expect((await written(["03/06/1987", "04/06/1987"], { dateOrder: "mdy" }))[0]).toBe("1987-03-06");
    const { code, remedy } = await refused(read(["03/06/1987", "04/06/1987"]));
    expect([code, remedy]).toEqual(["ambiguous-date", expect.stringContaining("--date-order dmy to read 1987-06-03")]);
    expect((await refused(read(["25/06/17", "26/06/17"]))).code).toBe("ambiguous-date");
  });

  test.each([
    [["13/06/1987", "06/13/1987"], {}, "not all in one order"],
    [["13/06/1987"], { dateOrder: "mdy" }, "--date-order mdy"],
    [["1987-06-03", "1987-02-30"], {}, 'row 3: "1987-02-30" in column "t" is no day'],
    [["1987-06-03", "1987-06-04", "soon"], {}, '"soon" in column "t" is not a date'],
    [["1987-06-03 25:00"], {}, "is not a date"],
    [[2003, 2004], { timeStep: "year" }, "--time-step year is for dates"],
    [[2003, 2004], { time: "v" }, "cannot be the time too"],
  ])("refuses %j with %j", async (cells, options, message) => {
    expect((await refused(read(cells, options))).message).toContain(message);
  });

  test("drops a row with no time, and says what it assumes of short years and of 198706", async () => {
    const observations = await read(["3-Jun-87", "NA", "4-Jun-24"]);
    expect([...(observations.columns?.time ?? [])]).toEqual([day("1987-06-03"), day("2024-06-04")]);
    expect(checkCodes(observations)).toEqual(["date-format", "rows-dropped"]);
    expect(checkCodes(await read([198712, 198801]))).toEqual(["date-format"]);
  });

  test.each([
    ["day", ["1969-12-31", "1987-06-07", "1987-06-08"]],
    ["week", ["1969-12-29", "1987-06-01", "1987-06-08"]],
    ["month", ["1969-12-01", "1987-06-01", "1987-06-01"]],
    ["year", ["1969-01-01", "1987-01-01", "1987-01-01"]],
    ["10", ["1969-12-31", "1987-05-31", "1987-05-31"]],
  ])("moves dates to the start of their step: %s", async (timeStep, expected) => {
    expect(await written(["1969-12-31 12:00", "1987-06-07 23:59", "1987-06-08T00:30+02:00"], { timeStep })).toEqual(
      expected,
    );
  });

  test("bins numbers at the multiples of the step", async () => {
    expect(await written([2003, 2005, -1], { timeStep: 5 })).toEqual(["2000", "2005", "-5"]);
    expect(await written([0.3, 0.39], { timeStep: 0.1 })).toEqual(["0.3", "0.3"]);
  });

  test("is read at other places as in the data, with the factor that follows it", async () => {
    const { frame, time, covariates } = await read(["13/06/1987", "14/07/1987"], { timeStep: "month", factors: ["T"] });
    expect(covariates).toEqual([{ kind: "factor", name: "T", values: ["1987-06-01", "1987-07-01"] }]);
    const sites = await toSites(await readTable(csv(["03/07/1987"])), { frame: frame!, time, covariates });
    expect([sites.columns?.time[0], sites.covariates?.[0].values]).toEqual([day("1987-07-01"), ["1987-07-01"]]);
  });
});
