import { describe, expect, it } from "vitest";
import * as portable from "../src";
import * as node from "../src/node";

const SMALL = { domain: [0, 0, 12, 12], cell: 1 };

describe.each([
  ["anisofield", portable.simulate],
  ["anisofield/node", node.simulate],
])("simulate of %s", (_, simulate) => {
  const warnings = async (options: object) =>
    (await simulate(options)).summary.checks.filter(({ severity }) => severity === "warning");

  it("warns once of a key that is no option", async () => {
    expect(await warnings({ ...SMALL, colour: "red" })).toMatchObject([
      { code: "unknown-option", message: expect.stringContaining('"colour"') },
    ]);
  });

  it("knows the options that name coordinates, and takes null as not given", async () => {
    const at = [{ a: 2.5, b: 3.5 }];
    expect(await warnings({ ...SMALL, method: "fft", at, x: "a", y: "b", crs: "none", prior: null })).toEqual([]);
  });

  it.each<[object, RegExp]>([
    [{ realisations: 2 }, /Write realizations/],
    [{ max_edge: 2 }, /Write maxEdge/],
    [{ domain: "0,0,1,1" }, /Give a list of numbers/],
    [{ at: 3 }, /--at cannot be 3/],
    [{ varying: 3 }, /--varying cannot be 3/],
  ])("refuses %o", async (options, message) => {
    await expect(simulate(options)).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringMatching(message),
    });
  });
});
