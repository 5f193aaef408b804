import { checkLikelihood } from "@anisofield/core/testing";
import { expect, test } from "vitest";
import { likelihoods } from "../src";

test.each(likelihoods)("$name is one distribution, with its derivatives and moments", (plugin) => {
  expect(() => checkLikelihood(plugin)).not.toThrow();
});
