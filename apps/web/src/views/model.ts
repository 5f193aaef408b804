import { h, type ComponentChild } from "preact";
import type { Choices } from "../choices";
import type { TablePreview } from "../worker/open";
import { checkbox, fileSlot, hint, idOf, numberField, selectField } from "./controls";

const TRANSFORMS = [
  ["", "None"],
  ["log", "Logarithm: positive, skewed values"],
  ["sqrt", "Square root: skewed, with zeros"],
] as const;
const PRIORS = [
  ["", "Penalized complexity"],
  ["eg", "Exponential–Gaussian"],
  ["uniform", "Uniform"],
  ["beta", "Beta"],
] as const;
const FIELDS = [
  ["", "On a mesh (spde)"],
  ["exact", "Closed form (exact)"],
] as const;
const ENGINES = [
  ["", "Adaptive sampling"],
  ["psis", "Smoothed importance sampling (psis)"],
  ["importance", "Plain importance sampling"],
  ["laplace", "Gaussian, the fastest (laplace)"],
  ["mcmc", "Markov chains, the slowest (mcmc)"],
] as const;

export function modelSection(table: TablePreview, choices: Choices, choose: (change: Choices) => void): ComponentChild {
  const { covariates = [], factors = [] } = choices;
  const toggled = (list: readonly string[], name: string, on: boolean): string[] =>
    table.columns.filter((each) => (each === name ? on : list.includes(each)));
  const group = (option: string, title: string, advice: string, boxes: ComponentChild[]): ComponentChild =>
    h(
      "fieldset",
      { id: idOf(option), tabIndex: -1, "data-name": title },
      h("legend", null, title),
      hint(advice),
      h("div", { class: "ticks-list" }, boxes),
    );
  const numeric = covariates.filter((name) => table.guess.numeric.includes(name));
  const number = (option: keyof Choices, label: string, placeholder: string): ComponentChild =>
    numberField(option, label, placeholder, (value) => choose({ [option]: value }));
  const select = (
    option: "transform" | "prior" | "field" | "engine",
    label: string,
    list: readonly (readonly [string, string])[],
  ) => selectField(option, label, list, choices[option], (value) => choose({ [option]: value }));

  return h(
    "section",
    { "aria-label": "Model" },
    h("h2", null, "Model"),
    group(
      "covariates",
      "Covariates",
      "Columns that help to explain the value, such as altitude. To map the value, you will need them on a grid too.",
      table.columns
        .filter((name) => name !== choices.value)
        .map((name) =>
          checkbox(name, covariates.includes(name), (on) =>
            choose({ covariates: toggled(covariates, name, on), factors: toggled(factors, name, false) }),
          ),
        ),
    ),
    numeric.length > 0 &&
      group(
        "factors",
        "Take as categories",
        "For numbers that are codes, not amounts. Columns of text are always categories.",
        numeric.map((name) =>
          checkbox(name, factors.includes(name), (on) => choose({ factors: toggled(factors, name, on) })),
        ),
      ),
    h("div", { class: "fields" }, select("transform", "Transform", TRANSFORMS), select("prior", "Prior", PRIORS)),
    h(
      "details",
      null,
      h("summary", null, "Mesh and computation"),
      h(
        "div",
        { class: "fields" },
        select("field", "Field", FIELDS),
        number("maxEdge", "Longest edge", "automatic"),
        number("extension", "Extension", "automatic"),
        select("engine", "Engine", ENGINES),
        number("draws", "Draws", "automatic"),
        number("seed", "Seed", "1"),
      ),
      h(
        "div",
        { class: "row" },
        fileSlot("Region to cover", choices.boundary, (boundary) => choose({ boundary }), idOf("boundary")),
        checkbox(
          "Same range in every direction",
          choices.isotropic === true,
          (isotropic) => choose({ isotropic }),
          idOf("isotropic"),
        ),
      ),
      hint("A region is GeoJSON, or a zipped shapefile."),
    ),
  );
}
