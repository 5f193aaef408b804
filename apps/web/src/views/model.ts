import { h, type ComponentChild } from "preact";
import { optionsIn, type PageOption } from "../declarations";
import type { Inbox } from "../state/arrivals";
import type { Form } from "../state/form";
import type { TablePreview } from "../worker/open";
import { filesButton, hint, idOf } from "./controls";
import { optionControls } from "./option-control";

const MODEL = optionsIn("model").filter(({ type }) => type !== "rasters");
const OTHERS = optionsIn("other");
const HEADINGS = [...new Set(OTHERS.map(({ group }) => group))];

const isOfCovariates = ({ type }: PageOption): boolean => type === "columns";

export function modelSection({ columns, guess }: TablePreview, form: Form, inbox: Inbox): ComponentChild {
  const { value, covariates = [], factors = [], raster = {} } = form.analysis.choices;
  const others = columns.filter((name) => name !== value);
  const numeric = covariates.filter((name) => guess.numeric.includes(name) || Object.hasOwn(raster, name));
  const among = {
    ...Object.fromEntries(MODEL.filter(({ type }) => type === "column").map(({ name }) => [name, others])),
    covariates: [...others, ...Object.keys(raster)],
    curves: numeric.filter((name) => !factors.includes(name)),
    factors: numeric,
  };
  const under = (heading?: string): ComponentChild => [
    h("h3", null, heading),
    optionControls(
      OTHERS.filter(({ group }) => group === heading),
      form,
    ),
  ];
  return h(
    "section",
    { "aria-label": "Model" },
    h("h2", null, "Model"),
    optionControls(MODEL.filter(isOfCovariates), form, among),
    h(
      "div",
      { class: "row spaced" },
      filesButton("Add a covariate from a raster", (files) => inbox.add(files, "raster"), { id: idOf("raster") }),
      hint("A GeoTIFF or an ASCII grid. It is read at the measurements and on the map."),
    ),
    optionControls(
      MODEL.filter((each) => !isOfCovariates(each)),
      form,
      among,
    ),
    h("details", null, h("summary", null, "Mesh and computation"), optionControls(optionsIn("computation"), form)),
    h("details", null, h("summary", null, "Other options of the command line"), HEADINGS.map(under)),
  );
}
