// Every option is declared once, here. Nothing heavy is imported, so that the command line's help is instant.
export { acceptDeclared, recordDeclared, type Accepted } from "./options/accept";
export { commandLine } from "./options/command";
export type { OptionDeclaration, OptionList } from "./options/declaration";
export { flagsOf, type Flag } from "./options/flags";
export { isPositive, refuseOption, requireCount, requireOption } from "./options/limits";
export { compareOptions, fitOptions, predictOptions, reportOptions } from "./options/lists/analysis";
export { DEFAULT_SEED } from "./options/lists/fit";
export { meshOptions } from "./options/lists/mesh";
export { DEFAULT_DRAWS, demoOptions, drawsOptions, pluginsOptions, workerOptions } from "./options/lists/other";
export { figuresOptions, simulateOptions } from "./options/lists/simulate";
export { calibrationOptions, subsampleOptions, syntheticOptions } from "./options/lists/study";
export { totalOptions } from "./options/lists/total";
