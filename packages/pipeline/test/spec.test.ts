import { createRegistry } from "@anisofield/core";
import { spdeField } from "@anisofield/spde";
import { defaultPlugins } from "anisofield";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose } from "#testing";
import { describeByNames } from "../src/spec/description";
import { boundsOf, parameterAt, quantityAt } from "../src/spec/quantities";
import { specOf, twinSpec } from "../src/spec/spec";
import { contextOf } from "./setup";

test("a quantity gives its parameter back, on every scale, and stays within its bounds", () => {
  const quantities = fc.record({
    scale: fc.constantFrom("linear", "exp", "inverse-exp", "logistic"),
    factor: fc.double({ min: 0.1, max: 10, noNaN: true }),
    offset: fc.double({ min: -3, max: 3, noNaN: true }),
  });
  const property = fc.property(quantities, fc.double({ min: -5, max: 5, noNaN: true }), (given, x) => {
    const quantity = { ...given, name: "q", unit: "none", parameter: "p" } as const;
    const [value, [least, most]] = [quantityAt(quantity, x), boundsOf(quantity)];
    expectClose(parameterAt(quantity, value), x, 1e-10, 1);
    expect(least < value && value < most).toBe(true);
  });
  fc.assert(property, { seed: 1 });
});

test("two scales are two fields, whose quantities and thresholds are kept apart", () => {
  const { spec, fields, statements, problem } = contextOf({ scales: 2, sigmaAbove: 7, ratioAbove2: 3 });
  expect(spec).toEqual({ fields: [{ name: "spde" }, { name: "spde" }], likelihood: { name: "gaussian" } });
  expect(fields.map(({ shape }) => shape?.range.name)).toEqual(["range", "range_2"]);
  expect(statements.fields).toEqual([
    { prior: "pc", rangeBelow: problem.diameter / 250, ratioAbove: 10, sigmaAbove: 7 },
    { prior: "pc", rangeBelow: problem.diameter / 10, ratioAbove: 3, sigmaAbove: 7 },
  ]);
});

test("held values become the parameters that give them", () => {
  const { held } = contextOf({ fixed: { range: 20, ratio: Math.E, azimuth: 90, noise: 0.5 } });
  const { logKappa, v1, v2, logNoise, ...others } = held;
  expectClose([logKappa, v1, v2, logNoise], [Math.log(Math.sqrt(8) / 20), 1, 0, Math.log(0.5)], 1e-12, 1);
  expect(others).toEqual({});
  expect(() => contextOf({ fixed: { kappa: 1 } })).toThrow(
    /knows no parameter "kappa".*noise, range, v1, v2, ratio, azimuth or sigma/s,
  );
  expect(() => contextOf({ scales: 2, fixed: { range: 9, range_2: 3 } })).toThrow(/range_2 the shorter/);
});

test("every starting guess keeps two fields in the order of their ranges, also when one is held", () => {
  for (const fixed of [{}, { range: 80 }, { range_2: 0.2 }]) {
    const { starts, held, fields } = contextOf({ scales: 2, fixed });
    for (const guess of starts.all) {
      const [short, long] = fields.map(({ shape }) => shape!.range.of({ ...guess, ...held }));
      expect(short).toBeLessThan(long);
    }
  }
});

test("without a description, the Matérn field's names keep their meaning one by one", () => {
  const { quantities, geometry, sd } = describeByNames(["logKappa", "bend"]);
  expect(quantities.map(({ name }) => name)).toEqual(["range"]);
  expect([geometry?.range, geometry?.v, sd]).toEqual(["range", undefined, undefined]);
});

test("a field has the twin that it names, and a renamed copy has none", () => {
  const registry = createRegistry([...defaultPlugins, { ...spdeField, name: "copy" }]);
  expect(twinSpec(registry, specOf(registry, {}))?.fields).toEqual([{ name: "exact" }]);
  expect(twinSpec(registry, specOf(registry, { field: "copy" }))).toBeUndefined();
});
