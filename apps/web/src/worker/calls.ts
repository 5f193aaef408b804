// What the page may ask of the worker.
export { downloadFile } from "./downloads";
export { compareFit, fullFit, quickFit, warmUp } from "./fits";
export { exampleFile, inspect, openFile } from "./inputs";
export type { Work } from "./inputs";
export { fullMap, quickMap } from "./maps";
export { realize } from "./playground";
