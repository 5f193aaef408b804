import { h, type ButtonHTMLAttributes, type ComponentChild } from "preact";
import { gather, type Dropped } from "../dropped";

export const inputOf = (event: Event): HTMLInputElement => event.currentTarget as HTMLInputElement;

export const numberOf = (event: Event): number | undefined =>
  inputOf(event).value === "" ? undefined : inputOf(event).valueAsNumber;

/** A message that names an option links to the control with this id. */
export const idOf = (option: string): string => `option-${option}`;

export const button = (
  content: ComponentChild,
  onClick: () => void,
  attributes: Pick<ButtonHTMLAttributes, "id" | "class" | "title" | "disabled" | "aria-label"> = {},
): ComponentChild => h("button", { type: "button", onClick, ...attributes }, content);

export const hint = (text: ComponentChild): ComponentChild => h("p", { class: "hint" }, text);

export interface Field {
  readonly option: string;
  readonly label: string;
  /** Shown while nothing is entered. */
  readonly empty: string;
  readonly hint?: string;
}

// The key keeps what was typed with its option when another control goes.
function field({ option, label, hint: text }: Field, control: ComponentChild): ComponentChild {
  return h(
    "div",
    { class: "field", key: option },
    h("label", { for: idOf(option) }, label),
    control,
    text && hint(text),
  );
}

export function selectField(
  about: Field,
  choices: readonly (readonly [value: string, text: string])[],
  value: string | undefined,
  onChange: (value?: string) => void,
): ComponentChild {
  const changed = (event: Event): void => onChange(inputOf(event).value || undefined);
  const options = [["", about.empty], ...choices].map(([key, text]) => h("option", { value: key }, text));
  return field(about, h("select", { id: idOf(about.option), value: value ?? "", onChange: changed }, options));
}

/** `value` only fills a new input, so that a redraw does not undo what is being typed. */
function inputField(about: Field, value: number | string | undefined, attributes: object): ComponentChild {
  const shared = { id: idOf(about.option), placeholder: about.empty, defaultValue: String(value ?? "") };
  return field(about, h("input", { ...shared, ...attributes }));
}

export function textField(about: Field, value: string, onChange: (value?: string) => void): ComponentChild {
  const changed = (event: Event): void => onChange(inputOf(event).value.trim() || undefined);
  return inputField(about, value, { type: "text", spellcheck: false, onChange: changed });
}

type NumberField = (about: Field, value: number | undefined, onChange: (value?: number) => void) => ComponentChild;

export const numberField: NumberField = (about, value, onChange) =>
  inputField(about, value, { type: "number", step: "any", onInput: (event: Event) => onChange(numberOf(event)) });

/** For a number that starts work: it counts once it is entered, and not at each digit. */
export const enteredField: NumberField = (about, value, onChange) =>
  inputField(about, value, { type: "number", step: "any", onChange: (event: Event) => onChange(numberOf(event)) });

export function checkbox(
  label: string,
  checked: boolean,
  onChange: (checked: boolean) => void,
  id?: string,
): ComponentChild {
  const changed = (event: Event): void => onChange(inputOf(event).checked);
  return h(
    "label",
    { class: "tick" },
    h("input", { id, type: "checkbox", checked, onChange: changed }),
    h("span", null, label),
  );
}

export function filesButton(
  label: string,
  onChoose: (files: Dropped[]) => void,
  { primary, id }: { primary?: boolean; id?: string } = {},
): ComponentChild {
  const onChange = (event: Event): void => {
    const files = Array.from(inputOf(event).files ?? []);
    // The same file may be chosen again, once it is corrected.
    inputOf(event).value = "";
    if (files.length > 0) void gather(files).then(onChoose);
  };
  return h(
    "label",
    { class: primary ? "button primary" : "button" },
    h("input", { id, type: "file", multiple: true, class: "unseen", onChange }),
    label,
  );
}

/** A button that adds a file, or the file's name with a button that removes it. */
export function fileSlot(
  label: string,
  file: File | undefined,
  onChange: (file?: File) => void,
  id?: string,
): ComponentChild {
  return file
    ? chosenFile(file.name, () => onChange(undefined), id)
    : filesButton(label, ([first]) => onChange(first.file), { id });
}

export function chosenFile(name: string, onRemove?: () => void, id?: string): ComponentChild {
  const remove = onRemove && button("×", onRemove, { id, "aria-label": `Remove ${name}` });
  return h("span", { class: "chosen" }, h("span", null, name), remove);
}
