import { h, type ComponentChild } from "preact";
import { idleOptions, isDialect } from "../choices";
import type { PageOption } from "../declarations";
import type { Form } from "../state/form";
import { checkbox, fileSlot, hint, idOf, numberField, selectField, textField } from "./controls";

/** The control that an option's declaration asks for. An untouched one leaves the option unset. */
function optionControl(declaration: PageOption, form: Form, among?: readonly string[]): ComponentChild {
  const { name, type, choices, page, default: usual } = declaration;
  const { source } = form.analysis;
  const values: Record<string, unknown> = { ...form.analysis.choices, ...source.dialect };
  const set = (value: unknown): void =>
    isDialect(name) ? form.setDialect({ ...source.dialect, [name]: value }) : form.choose({ [name]: value });
  const empty = page.empty ?? String(usual ?? "");
  const columns = among ?? form.table?.columns ?? [];
  const select = (unset: string, others: [string, string][]): ComponentChild =>
    selectField(name, page.label, [["", unset], ...others], values[name] as string | undefined, set);

  switch (type) {
    case "switch": {
      const on = usual === true;
      return checkbox(page.label, Boolean(values[name] ?? on), (now) => set(now === on ? undefined : now), idOf(name));
    }
    case "number":
      return numberField(name, page.label, empty, set);
    case "boundary":
      return fileSlot(page.label, values[name] as File | undefined, set, idOf(name));
    case "column":
      return select(
        page.empty ?? "Choose a column",
        columns.map((column) => [column, column]),
      );
    case "columns":
      return columnList(declaration, columns, (values[name] ?? []) as string[], set);
    case "texts":
      // One item, since it may hold a decimal comma.
      return textField(name, page.label, empty, (text) => set(text && [text]));
    default:
      if (!choices) return textField(name, page.label, empty, set);
      // Leaving such an option unset is not the same as naming its default.
      if (page.empty) return select(page.empty, Object.entries(choices));
      return select(
        choices[String(usual)] ?? empty,
        Object.entries(choices).filter(([value]) => value !== usual),
      );
  }
}

function columnList(
  { name, page }: PageOption,
  columns: readonly string[],
  chosen: readonly string[],
  set: (chosen: string[]) => void,
): ComponentChild {
  const box = (column: string): ComponentChild =>
    checkbox(column, chosen.includes(column), (on) =>
      set(columns.filter((each) => (each === column ? on : chosen.includes(each)))),
    );
  return (
    columns.length > 0 &&
    h(
      "fieldset",
      { id: idOf(name), tabIndex: -1 },
      h("legend", null, page.label),
      page.hint && hint(page.hint),
      h("div", { class: "ticks-list" }, columns.map(box)),
    )
  );
}

/**
 * Lists of columns come first, then a grid of inputs, then a row of files and switches, then the hints.
 * `among` narrows the columns that an option offers.
 */
export function optionControls(
  declared: readonly PageOption[],
  form: Form,
  among: Readonly<Record<string, readonly string[]>> = {},
): ComponentChild {
  const idle = idleOptions(form.analysis.choices, form.table?.likelihoods);
  const options = declared.filter(({ name }) => !idle.includes(name));
  const placeOf = ({ type }: PageOption): string =>
    type === "columns" ? "lists" : type === "switch" || type === "boundary" ? "row" : "fields";
  const controls = (place: string): ComponentChild[] =>
    options.filter((each) => placeOf(each) === place).map((each) => optionControl(each, form, among[each.name]));
  const block = (place: string, inside = controls(place)): ComponentChild =>
    inside.length > 0 && h("div", { class: place }, inside);
  const hints = options.map((each) => placeOf(each) !== "lists" && each.page.hint && hint(each.page.hint));
  return [controls("lists"), block("fields"), block("row"), hints];
}
