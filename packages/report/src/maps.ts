// What a map of a fit needs wherever it is drawn. None of it loads the plotting library.
export { localEllipses } from "./maps/ellipses";
export { geography, type Geography, type GraticuleLine } from "./maps/geography";
export { colourScale, type ColourScale, type MapLayer } from "./maps/scale";
