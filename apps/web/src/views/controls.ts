import { h, type ButtonHTMLAttributes, type ComponentChild } from "preact";
import { together } from "../together";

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

// The key keeps what was typed with its option when another control goes.
function field(option: string, label: string, control: ComponentChild): ComponentChild {
  return h("div", { class: "field", key: option }, h("label", { for: idOf(option) }, label), control);
}

/** The choice "" stands for the default, and gives undefined. */
export function selectField(
  option: string,
  label: string,
  choices: readonly (readonly [value: string, text: string])[],
  value: string | undefined,
  onChange: (value?: string) => void,
): ComponentChild {
  const props = {
    id: idOf(option),
    value: value ?? "",
    onChange: (event: Event) => onChange(inputOf(event).value || undefined),
  };
  return field(
    option,
    label,
    h(
      "select",
      props,
      choices.map(([key, text]) => h("option", { value: key }, text)),
    ),
  );
}

export function textField(
  option: string,
  label: string,
  placeholder: string,
  onChange: (value?: string) => void,
): ComponentChild {
  const changed = (event: Event): void => onChange(inputOf(event).value.trim() || undefined);
  return field(
    option,
    label,
    h("input", { id: idOf(option), type: "text", placeholder, spellcheck: false, onChange: changed }),
  );
}

export function numberField(
  option: string,
  label: string,
  placeholder: string,
  onChange: (value?: number) => void,
): ComponentChild {
  const onInput = (event: Event): void => onChange(numberOf(event));
  return field(option, label, h("input", { id: idOf(option), type: "number", step: "any", placeholder, onInput }));
}

/** For a number that starts work: it counts once it is entered, and not at each digit. */
export function enteredField(
  option: string,
  label: string,
  placeholder: string,
  defaultValue: number | undefined,
  onEnter: (value?: number) => void,
): ComponentChild {
  const onChange = (event: Event): void => onEnter(numberOf(event));
  const props = { id: idOf(option), type: "number", step: "any", placeholder, onChange } as const;
  return field(option, label, h("input", { ...props, defaultValue: String(defaultValue ?? "") }));
}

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

export function fileButton(
  label: string,
  onChoose: (file: File) => void,
  { primary, id }: { primary?: boolean; id?: string } = {},
): ComponentChild {
  const onChange = (event: Event): void => {
    const files = Array.from(inputOf(event).files ?? []);
    // The same file may be chosen again, once it is corrected.
    inputOf(event).value = "";
    if (files.length > 0) void together(files).then(onChoose);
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
  if (!file) return fileButton(label, onChange, { id });
  const remove = button("×", () => onChange(undefined), { id, "aria-label": `Remove ${file.name}` });
  return h("span", { class: "chosen" }, h("span", null, file.name), remove);
}
