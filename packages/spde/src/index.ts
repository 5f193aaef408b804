export { lumpedMass, meshPattern, stiffness } from "./elements";
export { spdeField } from "./field";
export { createVaryingField, varyingPrecision, type VaryingField, type VaryingParameters } from "./varying/given";
