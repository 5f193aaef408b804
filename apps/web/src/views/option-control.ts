import { h, type ComponentChild } from "preact";
import { idleOptions, isDialect } from "../choices";
import { capitalized, type PageOption } from "../declarations";
import type { Form } from "../state/form";
import { checkbox, fileSlot, hint, idOf, numberField, selectField, textField } from "./controls";

type Among = Readonly<Record<string, readonly string[] | undefined>>;

/** A number where the text is one. The library judges the rest. */
const numberOrWord = (text?: string): number | string | undefined =>
  text === undefined || Number.isNaN(Number(text)) ? text : Number(text);

/** The control that an option's declaration asks for. An untouched one leaves the option unset. */
function optionControl(declaration: PageOption, form: Form, among?: readonly string[]): ComponentChild {
  const { name, type, choices, word, off, page, default: usual } = declaration;
  const { source } = form.analysis;
  const value = ({ ...form.analysis.choices, ...source.dialect } as Record<string, unknown>)[name];
  const set = (next: unknown): void =>
    isDialect(name) ? form.setDialect({ ...source.dialect, [name]: next }) : form.choose({ [name]: next });
  const field = { option: name, label: page.label, empty: page.empty ?? String(usual ?? ""), hint: page.hint };
  const text = (onChange: (text?: string) => void): ComponentChild => textField(field, String(value || ""), onChange);
  const select = (empty: string, others: readonly (readonly [string, string])[]): ComponentChild =>
    selectField({ ...field, empty }, others, value as string | undefined, set);
  const offered = (among ?? form.table?.columns ?? []).map((each) => [each, each] as const);

  switch (type) {
    case "switch": {
      // The help of a switch that is on by default says what turning it off does.
      const reversed = usual === true && page.section === "other";
      const label = page.section === "other" ? capitalized(declaration.help) : page.label;
      const toggle = (): void => set(value === undefined ? usual !== true : undefined);
      return checkbox(label, Boolean(value ?? usual) !== reversed, toggle, idOf(name));
    }
    case "number":
      return word ? text((typed) => set(numberOrWord(typed))) : numberField(field, value as number | undefined, set);
    case "boundary":
    case "mesh":
      return fileSlot(
        page.section === "other" ? capitalized(declaration.help) : page.label,
        value as File | undefined,
        set,
        idOf(name),
      );
    case "column":
      return select(page.empty ?? "Choose a column", offered);
    case "columns":
      return tickList(declaration, offered, value as string[] | undefined, set);
    case "names":
      return choices ? tickList(declaration, Object.entries(choices), value as string[] | undefined, set) : text(set);
    case "texts":
      // One item, since it may hold a decimal comma.
      return text((typed) => set(typed && [typed]));
    default:
      if (among) return select("The first", offered);
      if (off) return [text(set), checkbox(capitalized(off), value === false, (on) => set(on ? false : undefined))];
      if (!choices) return text(set);
      // Leaving such an option unset is not the same as naming its default.
      if (page.empty) return select(page.empty, Object.entries(choices));
      return select(
        choices[String(usual)] ?? field.empty,
        Object.entries(choices).filter(([each]) => each !== usual),
      );
  }
}

function tickList(
  { name, page }: PageOption,
  offered: readonly (readonly [value: string, label: string])[],
  chosen: readonly string[] = [],
  set: (chosen?: string[]) => void,
): ComponentChild {
  const box = ([value, label]: (typeof offered)[number]): ComponentChild =>
    checkbox(label, chosen.includes(value), (on) => {
      const next = offered.map(([each]) => each).filter((each) => (each === value ? on : chosen.includes(each)));
      set(next.length > 0 ? next : undefined);
    });
  return (
    offered.length > 0 &&
    h(
      "fieldset",
      { id: idOf(name), tabIndex: -1 },
      h("legend", null, page.label),
      page.hint && hint(page.hint),
      h("div", { class: "ticks-list" }, offered.map(box)),
    )
  );
}

function placeOf({ type, choices }: PageOption): "lists" | "fields" | "row" {
  if (type === "columns" || (type === "names" && choices)) return "lists";
  return ["switch", "boundary", "mesh"].includes(type) ? "row" : "fields";
}

/** Lists come first, then a grid of inputs, then a row of files and switches. `among` narrows what an option offers. */
export function optionControls(declared: readonly PageOption[], form: Form, among: Among = {}): ComponentChild {
  const idle = idleOptions(form.analysis.choices, form.likelihoods);
  const options = declared.filter(({ name }) => !idle.includes(name));
  const controls = (place: string): ComponentChild[] =>
    options.filter((each) => placeOf(each) === place).map((each) => optionControl(each, form, among[each.name]));
  const block = (place: string, inside = controls(place)): ComponentChild =>
    inside.length > 0 && h("div", { class: place }, inside);
  const hints = options.map(
    (each) => placeOf(each) === "row" && each.page.section !== "other" && each.page.hint && hint(each.page.hint),
  );
  return [controls("lists"), block("fields"), block("row"), hints];
}
