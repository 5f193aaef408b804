// What the page may ask of the worker.
export { downloadFile } from "./downloads";
export { compareFit, fullFit, quickFit, warmUp } from "./fits";
export { inspect } from "./inspect";
export { fullMap, quickMap } from "./maps";
export { example, openFile } from "./open";
export { realize } from "./playground";
