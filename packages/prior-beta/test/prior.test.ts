import { expectClose } from "#testing";
import { createRandom } from "@anisofield/core";
import { checkPrior } from "@anisofield/core/testing";
import jStat from "jstat";
import { expect, test } from "vitest";
import { betaPrior } from "../src";

const settings = {
  rangeBelow: { value: 1, probability: 0.01 },
  ratioAbove: { value: 10, probability: 0.01 },
  domainLength: 10,
};

test.each([undefined, 2])("it passes the conformance checks at width %s", (width) =>
  checkPrior(betaPrior, { options: { width } }),
);

test("its density is a product of stretched Beta(1.1, 1.1) densities", () => {
  const bound = Math.log(200) / Math.SQRT2;
  const stretched = (x: number, low: number, high: number): number =>
    jStat.beta.pdf((x - low) / (high - low), 1.1, 1.1) / (high - low);
  const expected =
    stretched(0.3, Math.log(Math.sqrt(8) / 200), Math.log(Math.sqrt(8) / 0.05)) *
    stretched(-3, -bound, bound) *
    stretched(1, -bound, bound);
  expectClose(betaPrior.create(settings).logDensity([0.3, -3, 1]), Math.log(expected), 1e-9);
});

test("its draws have the beta's variance, which is 6% below the uniform's", () => {
  const prior = betaPrior.create(settings);
  const random = createRandom(1);
  const squares = Array.from({ length: 40_000 }, () => (prior.sample!(random)[1] / prior.support!.upper[1]) ** 2);
  expectClose(squares.reduce((sum, square) => sum + square) / squares.length, 1 / 3.2, 0.02);
});

test.each(["inf", Infinity, 0, 0.2])("the width %s is refused", (width) => {
  expect(() => betaPrior.create({ ...settings, options: { width } })).toThrow("--prior-width");
});
