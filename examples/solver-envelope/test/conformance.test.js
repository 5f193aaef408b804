import { checkSolver } from "@anisofield/core/testing";
import { expect, test } from "vitest";
import solver from "../index.js";

test("the solver agrees with dense algebra", () => {
  expect(() => checkSolver(solver)).not.toThrow();
});
