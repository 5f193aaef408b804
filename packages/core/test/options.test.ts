import { isInputError } from "@anisofield/core";
import * as declared from "@anisofield/core/options";
import fc from "fast-check";
import { expect, test } from "vitest";

const { acceptDeclared, fitOptions, predictOptions, recordDeclared } = declared;
const LISTS = Object.entries(declared).flatMap(([name, list]) =>
  name.endsWith("Options") ? [(list as typeof fitOptions)()] : [],
);
const accept = (options: object) => acceptDeclared(fitOptions(), options);

test.each([
  ["covariate", "covariates"],
  ["covarites", "covariates"],
  ["priors", "prior"],
  ["isotorpic", "isotropic"],
  ["max-edge", "maxEdge"],
  ["max_edge_2", "maxEdge2"],
  ["CRS", "crs"],
  ["noLoo", "loo: false"],
  ["no-mesh-check", "meshCheck: false"],
  ["noIntercept", "intercept: false"],
  ["plugin", "pluginModules"],
])("the key %s is refused with %s", (key, right) => {
  expect(() => accept({ [key]: true })).toThrow(`fit has no option "${key}".\nWrite ${right}.`);
});

test.each(["title", "name", "id", "z", "label", "yield", "notes", "model", "range", "hull", "constructor"])(
  "the key %s gets a warning",
  (key) => {
    const message = expect.stringContaining(`"${key}"`);
    expect(accept({ [key]: 1 }).checks).toMatchObject([{ code: "unknown-option", severity: "warning", message }]);
  },
);

test("one object serves a fit and a prediction, and may hold the command line's own flags", () => {
  const options = {
    value: "z",
    covariates: ["a"],
    folds: 5,
    exceed: [1],
    cell: 2,
    json: true,
    out: "o",
    typo: undefined,
  };
  for (const list of [fitOptions(), predictOptions()]) expect(acceptDeclared(list, options).checks).toEqual([]);
  expect(accept({ plugin: ["a.js"], pluginModules: ["a.js"] }).checks).toHaveLength(1);
});

test("a single value stands for a list, text for assignments, and null for nothing", () => {
  const { options } = accept({ covariates: "ID", missing: -9999, fixed: "noise=1, range = 2e2", boundary: null });
  expect(options).toEqual({ covariates: ["ID"], missing: ["-9999"], fixed: { noise: 1, range: 200 } });
  for (const fixed of ["noise", "noise=", "noise=a", "=1", { noise: "1" }, new Map([["noise", 1]])]) {
    expect(() => accept({ fixed })).toThrow("--fixed cannot be");
  }
});

test("any value of any option is refused as bad input, or is accepted and stays as it is the second time", () => {
  const places = LISTS.flatMap((list) => list.options.map(({ name }) => ({ list, name })));
  const anything = fc.anything({ withBigInt: true, withMap: true, withSet: true, withTypedArray: true, maxDepth: 2 });
  const property = fc.property(fc.constantFrom(...places), anything, ({ list, name }, value) => {
    let once;
    try {
      once = acceptDeclared(list, { [name]: value });
    } catch (error) {
      return void expect(isInputError(error)).toBe(true);
    }
    expect(acceptDeclared(list, once.options)).toEqual(once);
  });
  fc.assert(property, { numRuns: 3000, seed: 1 });
});

test("what an option needs or excludes is refused by name", () => {
  const options = [
    { name: "family", type: "choice", help: "", default: "a", choices: { a: "", b: "", c: "" } },
    { name: "trials", type: "column", help: "", needs: [{ name: "family", values: ["b", "c"] }] },
    { name: "shared", type: "switch", help: "", default: true, excludes: [{ name: "family", values: ["a"] }] },
  ] as const;
  const run = (given: object) => () => acceptDeclared({ call: "fit", options }, given);
  expect(run({ trials: "n" })).toThrow("--trials needs --family b or --family c.");
  expect(run({ shared: false })).toThrow("--no-shared and --family a exclude each other.");
  expect(run({ family: "d" })).toThrow("Give a or b or c.");
  expect(run({ trials: "n", family: "c", shared: false })).not.toThrow();
  expect(run({ shared: true })).not.toThrow();
});

test("a list declares each name once, in a group, and relates it only to names that it has", () => {
  for (const { options } of LISTS) {
    const names = options.map(({ name }) => name);
    expect([...new Set(names)]).toEqual(names);
    expect(options.filter(({ group }) => !group)).toEqual([]);
    const related = options.flatMap(({ needs = [], excludes = [] }) => [...needs, ...excludes]);
    expect(related.filter(({ name }) => !names.includes(name))).toEqual([]);
  }
});

test("the record has what shaped the fit, and nothing of the machine", () => {
  const shaping = { value: "z", priorOptions: { rate: 2 }, fixed: { noise: 1 }, loo: false, intercept: false, seed: 3 };
  const files = { boundary: "/home/me/region.json", mesh: { vertices: [], triangles: [] }, priorWidth: Infinity };
  const others = { threads: 2, pluginModules: ["/home/me/p.js"], out: "/home/me", meshCheck: true, covariates: [] };
  expect(recordDeclared(fitOptions(), { ...shaping, ...files, ...others })).toStrictEqual({
    ...shaping,
    ...{ boundary: true, mesh: true, priorWidth: "inf" },
  });
});
