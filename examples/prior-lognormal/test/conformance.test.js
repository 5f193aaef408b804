import { checkPrior } from "@anisofield/core/testing";
import { expect, test } from "vitest";
import prior from "../index.js";

test("the prior integrates to one and matches its sampler", () => {
  expect(() => checkPrior(prior)).not.toThrow();
});
