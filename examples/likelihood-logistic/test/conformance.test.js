import { checkLikelihood } from "@anisofield/core/testing";
import { expect, test } from "vitest";
import likelihood from "../index.js";

test("its density, derivatives, quantiles and moments are those of one distribution", () => {
  expect(() => checkLikelihood(likelihood)).not.toThrow();
});
