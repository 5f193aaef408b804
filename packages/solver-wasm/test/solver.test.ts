import { testSolver } from "../../sparse/test/solver-suite";
import { wasmSolver } from "../src";

testSolver(wasmSolver);
