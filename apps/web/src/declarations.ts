import { flagOf } from "@anisofield/core";
import { fitOptions, predictOptions, type OptionDeclaration } from "@anisofield/core/options";

type Control = NonNullable<OptionDeclaration["page"]>;
type Section = Control["section"] | "other";

/** An option that the form has a control for. */
export interface PageOption extends Omit<OptionDeclaration, "page"> {
  readonly page: Omit<Control, "section"> & { readonly section: Section };
}

export const capitalized = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** An option that declares no control gets a plain one, which is labelled like its flag. */
function plainControl({ name, type, help, default: usual }: OptionDeclaration): PageOption["page"] {
  const label = capitalized(flagOf(name).slice(2).replaceAll("-", " "));
  return {
    section: type === "rasters" ? "model" : "other",
    label,
    empty: String(usual ?? ""),
    hint: capitalized(help),
  };
}

/** The rest say how the command runs, and where it writes. */
export const FORM_OPTIONS: readonly PageOption[] = fitOptions()
  .options.filter(({ shapesFit }) => shapesFit !== undefined)
  .map((each) => ({ ...each, page: each.page ?? plainControl(each) }));

export const optionsIn = (section: Section): PageOption[] =>
  FORM_OPTIONS.filter(({ page }) => page.section === section);

export const pageOption = (name: string): PageOption | undefined => FORM_OPTIONS.find((each) => each.name === name);

/** The options of a prediction that have a control beside the map. */
export const MAP_LABELS = {
  at: "Add a grid table",
  boundary: "Clip to a boundary",
  raster: "Add a raster",
  cell: "Cell size",
  draws: "Draws for the map",
  times: "Times",
} as const;

/** The reference system is left out: a map that asks for it wants that of the fit's data. */
const OF_PREDICTION = new Set(predictOptions().options.flatMap(({ name }) => (name === "crs" ? [] : [name])));

export const isPredictionOption = (name: string): boolean => OF_PREDICTION.has(name);
