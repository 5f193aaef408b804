import { jsSolver } from "../src";
import { testSolver } from "./solver-suite";

testSolver(jsSolver);
