import { h, type ComponentChild } from "preact";
import { inputOf } from "./controls";

/** `shown` is a place among the times. */
export function timeSlider(
  { name, values }: { readonly name: string; readonly values: readonly (number | string)[] },
  shown: number,
  onChange: (shown: number) => void,
): ComponentChild {
  return h(
    "div",
    { class: "time-slider" },
    h("span", null, `${name} `, h("b", null, String(values[shown]))),
    h("input", {
      ...{ type: "range", min: 0, max: values.length - 1, value: shown, disabled: values.length === 1 },
      ...{ "aria-label": "Time on the map", "aria-valuetext": String(values[shown]) },
      onInput: (event: Event) => onChange(inputOf(event).valueAsNumber),
    }),
  );
}
