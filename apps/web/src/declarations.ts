import { fitOptions, predictOptions, type OptionDeclaration } from "@anisofield/core/options";

/** An option that the page has a control for. */
export type PageOption = OptionDeclaration & Required<Pick<OptionDeclaration, "page">>;

const OPTIONS = fitOptions().options;
const ON_PAGE = OPTIONS.filter((each): each is PageOption => each.page !== undefined);

export const optionsIn = (section: PageOption["page"]["section"]): PageOption[] =>
  ON_PAGE.filter(({ page }) => page.section === section);

export const pageOption = (name: string): PageOption | undefined => ON_PAGE.find((each) => each.name === name);

export const isOnByDefault = (name: string): boolean =>
  OPTIONS.some((each) => each.name === name && each.default === true);

/** The options of a prediction that have a control beside the map. */
export const MAP_LABELS = {
  at: "Use a grid table",
  boundary: "Clip to a boundary",
  raster: "Add a raster",
  cell: "Cell size",
  draws: "Draws for the map",
} as const;

/** The reference system is left out: a map that asks for it wants that of the fit's data. */
const OF_PREDICTION = new Set(predictOptions().options.flatMap(({ name }) => (name === "crs" ? [] : [name])));

export const isPredictionOption = (name: string): boolean => OF_PREDICTION.has(name);
