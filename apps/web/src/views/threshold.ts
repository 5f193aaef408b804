import { h, type JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { inputOf, numberOf } from "./controls";

interface Props {
  /** The stops of the slider. Any other number can be typed. */
  readonly thresholds: readonly number[];
  readonly threshold?: number;
  onChange(threshold: number): void;
}

export function ThresholdField({ thresholds, threshold = NaN, onChange }: Props): JSX.Element {
  // Set only when the threshold changes, so that a redraw does not undo what is being typed.
  const exact = useRef<HTMLInputElement>(null);
  useEffect(() => void (exact.current && (exact.current.value = String(threshold))), [threshold]);
  const onTyped = (event: Event): void => {
    const typed = numberOf(event);
    if (typed !== undefined) onChange(typed);
  };
  return h(
    "div",
    { class: "field" },
    h("label", { for: "threshold" }, "Threshold"),
    h("input", {
      ...{ id: "threshold", type: "range", min: 0, max: thresholds.length - 1, value: thresholds.indexOf(threshold) },
      "aria-valuetext": String(threshold),
      onInput: (event: Event) => onChange(thresholds[inputOf(event).valueAsNumber]),
    }),
    h("input", { ref: exact, type: "number", step: "any", "aria-label": "Exact value", onChange: onTyped }),
  );
}
