// The parts of a PROJ string.

const ELLIPSOID = /^\+(ellps|a|b|rf|f|R)=/;
const SHIFT = /^\+(datum|towgs84|nadgrids)=/;

const words = (definition: string, keep: (word: string) => boolean): string =>
  definition.split(" ").filter(keep).join(" ");

/** The ellipsoid, and its shift to WGS 84. */
export const datumPart = (definition: string): string =>
  words(definition, (word) => ELLIPSOID.test(word) || SHIFT.test(word));

export const withoutDatum = (definition: string): string =>
  words(definition, (word) => !ELLIPSOID.test(word) && !SHIFT.test(word));

export const hasShift = (definition: string): boolean => words(definition, (word) => SHIFT.test(word)) !== "";

/** The datum and the prime meridian: all that a longitude and a latitude depend on. */
export const globePart = (definition: string): string =>
  `${datumPart(definition)} ${words(definition, (word) => word.startsWith("+pm="))}`.trim();

/** Whether degrees in this system are those of WGS 84 to a metre or two. */
export const isLikeWgs84 = (definition: string): boolean =>
  words(globePart(definition), (word) => !/^\+(ellps=(WGS84|GRS80)|datum=(WGS84|NAD83)|towgs84=[0,]+)$/.test(word)) ===
  "";
