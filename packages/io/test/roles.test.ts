import { describe, expect, test } from "vitest";
import { readTable, toObservations, toSites } from "../src";

const frame = { x: "x", y: "y", unit: null, crs: null, projection: null };
const tableOf = (header: string, rows: string[], delimiter = ",") =>
  readTable(
    [["x", "y", header], ...rows.map((row, i) => [i, i * i, row])].map((row) => row.join(delimiter)).join("\n"),
  );
const observe = async (header: string, rows: string[], options = {}, delimiter = ",") =>
  toObservations(await tableOf(header, rows, delimiter), { value: "v", ...options });
const plain = (columns = {}) =>
  Object.fromEntries(Object.entries<Float64Array>(columns).map(([name, column]) => [name, [...column]]));

describe("columns that say how a row was measured", () => {
  const named = { trials: "n", exposure: "hours", offset: "o", error: "sd", groups: "boat" };

  test("are read, and a row that lacks one is dropped and counted", async () => {
    const rows = ["1,4,0.5,-1,0.1,a", "2,,1,0,0.2,a", "3,6,2,1,0.3,NA", "0,7,3,2,0,a"];
    const { columns, dropped, checks } = await observe("v,n,hours,o,sd,boat", rows, named);
    // The published FNV-1a hash of "a".
    const code = Number(0xaf63dc4c8601ec8cn % 2n ** 53n);
    expect(plain(columns)).toEqual({
      trials: [4, 7],
      exposure: [0.5, 3],
      offset: [-1, 2],
      error: [0.1, 0],
      group: [code, code],
    });
    expect(dropped).toBe(2);
    expect(checks?.[0].message).toContain('1 in "n", 1 in "boat"');
  });

  test("are absent unless named, and must exist and differ from the value", async () => {
    expect(await observe("v", ["1", "2"])).not.toHaveProperty("columns");
    await expect(observe("v", ["1", "2"], { exposure: "hours" })).rejects.toThrow(/no column "hours"[^]*--exposure/);
    await expect(observe("v", ["1", "2"], { trials: "V" })).rejects.toThrow(/is the value[^]*--trials/);
  });

  test("a level has one code, however it is written and in whatever table", async () => {
    const { columns } = await observe("v,boat", ["1,7", "2,7.0", "3,8"], { groups: "boat" });
    const [seven, again, eight] = columns!.group;
    expect([seven === again, seven === eight]).toEqual([true, false]);
    const sites = await toSites(await tableOf("boat,n", ["8,2", ",3", "7,"]), { frame, ...named });
    expect(plain(sites.columns)).toEqual({ group: [eight, NaN, seven], trials: [2, 3, NaN] });
  });
});

describe("limits", () => {
  const cells = ["<0.5", "1.5", "> 100", "≤-2", ">=3e2", "NA"];

  test("are read with their side, in the data and among held-out values", async () => {
    const { values, columns } = await observe("v", cells, { censored: true });
    expect([[...values], plain(columns)]).toEqual([[0.5, 1.5, 100, -2, 300], { censored: [-1, 0, 1, -1, 1] }]);
    const sites = await toSites(await tableOf("v", cells), { frame, value: "v", censored: true });
    expect([[...sites.values!], plain(sites.columns)]).toEqual([[...values, NaN], { censored: [-1, 0, 1, -1, 1, 0] }]);
  });

  test("follow the decimal mark, and yield to a code for no value", async () => {
    const { values } = await observe("v", ["<0,5", "2", "<9", "1,250"], { censored: true, missing: ["<9"] }, ";");
    expect([...values]).toEqual([0.5, 2, 1.25]);
  });

  test("are refused without the switch, and without a number", async () => {
    await expect(observe("v", cells)).rejects.toThrow(/row 2[^]*Fit with --censored/);
    await expect(observe("v", ["1", "ND"])).rejects.toThrow(/"<0.5", and fit with --censored/);
    await expect(observe("v", ["<1", "<LOD"], { censored: true })).rejects.toThrow(/row 3[^]*limit, as in "<0.5"\./);
    await expect(observe("v,c", ["1,2", "2,<1"], { censored: true, covariates: ["c"] })).rejects.toThrow(/half of/);
  });
});

test("presences may be words, under binomial with no trials", async () => {
  const rows = ["TRUE,1", "false,1", "Yes,1", "no,1", ",1"];
  expect([...(await observe("v,n", [...rows, "1,1"], { likelihood: "binomial" })).values]).toEqual([1, 0, 1, 0, 1]);
  await expect(observe("v,n", rows)).rejects.toThrow(/give --likelihood binomial\./);
  await expect(observe("v,n", rows, { likelihood: "binomial", trials: "n" })).rejects.toThrow(/without --trials/);
});
