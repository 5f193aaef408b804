import { expect, test } from "vitest";
import { beringData, readTable } from "../src/index";

test("the Bering data has every haul, and a year selects that summer's", async () => {
  const all = await readTable((await beringData()).csv);
  expect(all.columns).toEqual(["year", "station", "date", "lon", "lat", "depth", "bottom_temp"]);
  expect(all.rows).toHaveLength(15_007);
  const summer = await readTable((await beringData({ year: 2022 })).csv);
  expect([summer.columns, summer.rows.length]).toEqual([all.columns, 376]);
});

test("a year without a survey is refused", async () => {
  await expect(beringData({ year: 2020 })).rejects.toThrow("no hauls in 2020");
});
