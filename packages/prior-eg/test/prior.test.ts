import { testCalibratedPrior } from "../../../tooling/testing/priors";
import { egPrior } from "../src";
import reference from "./fixtures/densities.json";

testCalibratedPrior(egPrior, reference);
