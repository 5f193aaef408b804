export { checkEngine } from "./testing/engine";
export { checkExecutor, conformanceJobs } from "./testing/executor";
export { checkPrior } from "./testing/prior";
export { checkSolver } from "./testing/solver";
