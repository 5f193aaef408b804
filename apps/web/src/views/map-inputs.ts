import { h, type ComponentChild } from "preact";
import { MAP_LABELS } from "../declarations";
import type { Inbox } from "../state/arrivals";
import type { Result, Results } from "../state/results";
import { chosenFile, enteredField, filesButton, fileSlot, hint, idOf, textField } from "./controls";

/** The files and settings that say where a map is drawn, and how finely. */
export function mapInputs({ mapChoices, chooseMap }: Results, { fit, origin }: Result, inbox: Inbox): ComponentChild {
  const { at, boundary, raster = {} } = mapChoices;
  const fitted = (origin instanceof File ? undefined : origin.choices.raster) ?? {};
  const slot = (name: "at" | "boundary", file?: File): ComponentChild =>
    fileSlot(MAP_LABELS[name], file, (next) => chooseMap({ [name]: next }), idOf(`map-${name}`));
  const setting = (name: "cell" | "draws", empty: string): ComponentChild =>
    enteredField({ option: `map-${name}`, label: MAP_LABELS[name], empty }, mapChoices[name], (next) =>
      chooseMap({ [name]: next }),
    );
  const rasters = Object.entries(raster).map(([name, { file }]) => {
    const { [name]: removed, ...rest } = raster;
    return chosenFile(
      `${name}: ${file.name}`,
      removed === fitted[name] ? undefined : () => chooseMap({ raster: rest }),
    );
  });
  return h(
    "div",
    null,
    h(
      "div",
      { class: "row inputs" },
      slot("boundary", boundary),
      slot("at", at),
      rasters,
      fit.data.covariates.length > 0 &&
        filesButton(MAP_LABELS.raster, (files) => inbox.add(files, "raster"), { id: idOf("map-raster") }),
      !at && setting("cell", fit.data.frame.projection === null ? "automatic" : "automatic, km"),
      setting("draws", "automatic"),
      fit.data.columns?.time &&
        textField(
          { option: "map-times", label: MAP_LABELS.times, empty: "all, or a list" },
          mapChoices.times ?? "",
          (times) => chooseMap({ times }),
        ),
    ),
    hint(
      "A boundary is GeoJSON, a GeoPackage or a shapefile. A grid table has one row for each cell of a regular grid. You can also drop these files anywhere on the page.",
    ),
  );
}
