import type { ModelSpec } from "@anisofield/core";

/** Whether its parts were asked to vary in space. */
export const varies = ({ fields }: ModelSpec): boolean => fields.some(({ variation }) => variation);
