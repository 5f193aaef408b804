import { isInputError, type Check } from "@anisofield/core";
import { h, isValidElement, type ComponentChild } from "preact";
import { button } from "./controls";

/** A flag, with the number or the choice that follows it. */
const FLAG = /((?<=^|\s)--[a-z][a-z-]*\b(?: \d+(?:\.\d+)?(?:e[+-]?\d+)?\b| (?:exact|spde|adaptive|mcmc|log|sqrt)\b)?)/;

function reveal(control: HTMLElement): void {
  control.closest("details")?.setAttribute("open", "");
  control.scrollIntoView({ block: "center" });
  control.focus({ preventScroll: true });
}

/**
 * The library's messages name flags. One that the page has a control for becomes a link to it, under its label.
 * Flags about another file than the data are left alone, since the controls do not reach that file.
 */
export function withLinks(text: string, otherFile = false): ComponentChild[] {
  return text.split(FLAG).map((part, k) => {
    if (k % 2 === 0) return part;
    const [flag, value] = part.split(" ");
    const control = document.getElementById(`option${flag}`) as HTMLInputElement | null;
    const label = control?.dataset.name ?? control?.labels?.[0]?.textContent;
    if (!control || !label || (otherFile && control.closest(".data"))) return h("code", null, part);
    return button(value ? `${label}: ${value}` : label, () => reveal(control), { class: "link", title: part });
  });
}

function notice(kind: string, title: string, message: string, remedy: string, otherFile = false): ComponentChild {
  const [cause, cure] = [message, remedy].map((text) => withLinks(text, otherFile));
  const unlinked = cure.some((part) => isValidElement(part) && part.type === "code");
  return h(
    "div",
    { class: `notice ${kind}`, role: kind === "error" ? "alert" : undefined },
    h("b", null, title),
    h(
      "div",
      null,
      h("p", null, cause),
      remedy && h("p", { class: "remedy" }, cure, unlinked && " (Options with two dashes need the command line.)"),
    ),
  );
}

export function errorNotice(error: Error | undefined, { otherFile }: { otherFile?: boolean } = {}): ComponentChild {
  if (!error) return null;
  if (isInputError(error)) return notice("error", "Problem", error.problem, error.remedy, otherFile);
  const remedy = "This is a fault of the program, or a lack of memory. Reload the page to start again.";
  return notice("error", "Fault", error.message, remedy);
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
