export { factorize } from "./factorize";
export { invert } from "./inverse";
export { lookUpSquares, squareLags } from "./radial";
export { regress } from "./regress";
export { solveBlock } from "./solve-block";
export { solveSingle } from "./solve-single";

// Exported only to keep them from being inlined into the loops above. An engine switches to optimized code between
// calls, so the work of a long first factorization must lie in functions that are called often.
export { assemble, factorPanel } from "./factorize";
export { invertPanel } from "./inverse";
export { factorSmall, finishSmall, forwardSmall, gatherSmall, multiplySmall } from "./regress";
export { backwardBlock, forwardBlock } from "./solve-block";
export { backwardSingle, forwardSingle } from "./solve-single";
export { applyUpdate } from "./update";
