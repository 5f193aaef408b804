export type Library = typeof import("anisofield/node");

/** Loaded on demand, so that help and mistyped flags answer at once. */
export const loadLibrary = (): Promise<Library> => import("anisofield/node");
