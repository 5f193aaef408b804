import { testCalibratedPrior } from "../../../tooling/testing/priors";
import { pcPrior } from "../src";
import reference from "./fixtures/densities.json";

testCalibratedPrior(pcPrior, reference);
