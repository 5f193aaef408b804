export { checkEngine } from "./testing/engine";
export { checkExecutor, conformanceJobs } from "./testing/executor";
export { checkField } from "./testing/field";
export { checkLikelihood } from "./testing/likelihood";
export { checkPrior } from "./testing/prior";
export { checkSolver } from "./testing/solver";
