// A module of its own, so that a bundler puts these 700 kB in a chunk that is fetched only when it is asked for.
import outlineText from "../data/bering-survey.geojson?raw";
import haulsText from "../data/bering.csv?raw";

export const hauls: string = haulsText;
export const outline: string = outlineText;
