import { h, type ComponentChild } from "preact";
import type { Task } from "../state/task";
import { button } from "./controls";

export function progressBar(
  { progress, cancel }: Task,
  title: string,
  { floating }: { floating?: boolean } = {},
): ComponentChild {
  if (!progress) return null;
  const { stage, done, total } = progress;
  return h(
    "div",
    { class: floating ? "progress floating" : "progress" },
    h("span", { role: "status" }, h("b", null, title), ` ${stage}`),
    // Without a value the bar is indeterminate, which takes a new element.
    h("progress", { key: total ? "known" : "unknown", "aria-label": title, ...(total && { value: done, max: total }) }),
    button("Cancel", cancel),
  );
}
