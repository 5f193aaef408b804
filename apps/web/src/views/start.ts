import { h, type ComponentChild } from "preact";
import type { Dropped } from "../dropped";
import type { ExampleName } from "../worker/examples";
import { button, filesButton, hint } from "./controls";

const POINTS = [
  [
    "Bring a table",
    "One row for each measurement: two coordinates, a value, and any covariates. Longitude and latitude are projected for you.",
  ],
  [
    "Get a map, and its uncertainty",
    "The fit finds how far the values are correlated, and in which direction. Its checks say when not to trust it.",
  ],
  [
    "Keep your data",
    "Nothing is uploaded. The page has all that it needs by now, and works with the network switched off.",
  ],
];

export function start(onOpen: (files: Dropped[]) => void, onExample: (name: ExampleName) => void): ComponentChild {
  return h(
    "div",
    { class: "start" },
    h("h1", null, "From scattered measurements to a map"),
    h(
      "p",
      { class: "lead" },
      "Rain follows the valleys, and ore follows the seam. Fit a spatial model that learns such directions from your data.",
    ),
    h(
      "div",
      { class: "drop" },
      h("p", { class: "drop-title" }, "Drop a file here"),
      hint("CSV, Excel (.xlsx), GeoJSON, GeoPackage, a shapefile's parts, or a saved fit.json"),
      h(
        "div",
        { class: "row" },
        filesButton("Choose a file", onOpen, { primary: true }),
        button("Try the example", () => onExample("bering")),
      ),
      hint([
        "The example is one summer's temperatures on the floor of the Bering Sea, measured by NOAA. You can also try ",
        button("four summers", () => onExample("beringInTime"), { class: "link" }),
        ", for a map in time, or ",
        button("simulated rain gauges", () => onExample("simulated"), { class: "link" }),
        ", whose true parameters are known.",
      ]),
    ),
    h(
      "div",
      { class: "thirds" },
      POINTS.map(([title, text]) => h("div", null, h("h2", null, title), h("p", null, text))),
    ),
  );
}
