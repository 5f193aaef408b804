import { isInputError, type Check } from "@anisofield/core";
import { h, type ComponentChild } from "preact";
import type { Task } from "../state/task";

function reveal(control: HTMLElement): void {
  control.closest("details")?.setAttribute("open", "");
  control.scrollIntoView({ block: "center" });
  control.focus({ preventScroll: true });
}

/** The library's messages name flags. One that the page has a control for becomes a link to it, under its label. */
function withFlags(text: string): ComponentChild[] {
  return text.split(/((?<=^|\s)--[a-z][a-z-]*\b)/).map((part, k) => {
    if (k % 2 === 0) return part;
    const control = document.getElementById(`option${part}`) as HTMLInputElement | null;
    const label = control?.dataset.name ?? control?.labels?.[0]?.textContent;
    if (!control || !label) return h("code", null, part);
    return h("button", { type: "button", class: "link", title: part, onClick: () => reveal(control) }, label);
  });
}

function notice(kind: string, title: string, message: string, remedy: string): ComponentChild {
  return h(
    "div",
    { class: `notice ${kind}`, role: kind === "error" ? "alert" : undefined },
    h("b", null, title),
    h("div", null, h("p", null, withFlags(message)), remedy && h("p", { class: "remedy" }, withFlags(remedy))),
  );
}

export function errorNotice(error: Error | undefined): ComponentChild {
  if (!error) return null;
  if (isInputError(error)) return notice("error", "Problem", error.problem, error.remedy);
  return notice(
    "error",
    "Fault",
    error.message,
    "This is a fault of the program, or a lack of memory. Reload the page to start again.",
  );
}

const TITLES = { warning: "Warning", note: "Note", ok: "✓" };

export const checkNotices = (
  checks: readonly Check[],
  severities: readonly Check["severity"][] = ["warning", "note"],
): ComponentChild =>
  severities.flatMap((severity) =>
    checks
      .filter((check) => check.severity === severity)
      .map(({ message, remedy }) => notice(severity, TITLES[severity], message, remedy)),
  );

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
    h("button", { type: "button", onClick: cancel }, "Cancel"),
  );
}
