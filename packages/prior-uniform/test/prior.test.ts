import { expectClose } from "#testing";
import { checkPrior } from "@anisofield/core/testing";
import { expect, test } from "vitest";
import { uniformPrior } from "../src";

const settings = {
  rangeBelow: { value: 1, probability: 0.01 },
  ratioAbove: { value: 10, probability: 0.01 },
  domainLength: 10,
};

test.each([undefined, 2, "inf"])("it passes the conformance checks at width %s", (width) =>
  checkPrior(uniformPrior, { options: { width } }),
);

test("its density is one over the volume of the default box", () => {
  const volume = Math.log(200 / 0.05) * 2 * Math.log(200) ** 2;
  expectClose(uniformPrior.create(settings).logDensity([0.3, -3, 1]), -Math.log(volume), 1e-14);
});

test.each(["inf", Infinity])("at width %s it is flat everywhere, improper and cannot be sampled", (width) => {
  const prior = uniformPrior.create({ ...settings, options: { width } });
  expect([prior.improper, prior.sample, prior.support]).toEqual([true, undefined, undefined]);
  expect([prior.logDensity([500, -1000, 3]), prior.logDensity([0, 0, NaN])]).toEqual([0, -Infinity]);
});

test("an empty support is refused", () => {
  expect(() => uniformPrior.create({ ...settings, options: { width: 0.2 } })).toThrow("--prior-width");
});
