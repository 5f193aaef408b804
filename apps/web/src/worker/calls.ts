// What the page may ask of the worker.
export { downloadFile } from "./downloads";
export { example } from "./examples";
export { compareFit, fullFit, quickFit, warmUp } from "./fits";
export { identify } from "./identify";
export { inspect } from "./inspect";
export { everyLikelihood } from "./likelihoods";
export { fullMap, quickMap } from "./maps";
export { openFile } from "./open";
export { realize } from "./playground";
export { sumMap } from "./totals";
