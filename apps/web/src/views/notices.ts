import { isInputError, phrasesOf, type Check, type Phrase } from "@anisofield/core";
import { h, isValidElement, type ComponentChild } from "preact";
import { pageOption, type PageOption } from "../declarations";
import { button, idOf } from "./controls";

function reveal(control: HTMLElement): void {
  control.closest("details")?.setAttribute("open", "");
  control.scrollIntoView({ block: "center" });
  control.focus({ preventScroll: true });
}

function labelOf({ page, choices = {} }: PageOption, value?: string | false): string {
  if (value === undefined) return page.label;
  if (value === false) return `${page.label}: off`;
  // A choice's label may go on to explain it, after a colon or a comma.
  return `${page.label}: ${Object.hasOwn(choices, value) ? choices[value].split(/[:,]/)[0] : value}`;
}

/**
 * An option that has a control on show becomes a link to it, under its label. Any other keeps its flag.
 * So does one about reading another file than the data, since the controls do not reach that file.
 */
function withLinks({ text, mentions }: Phrase, otherFile = false): ComponentChild[] {
  const parts = mentions.flatMap(({ name, value, start, end }, k) => {
    const [before, flag] = [text.slice(mentions[k - 1]?.end ?? 0, start), text.slice(start, end)];
    const [declared, control] = [pageOption(name), document.getElementById(idOf(name))];
    if (!declared || !control || (otherFile && control.closest(".data"))) return [before, h("code", null, flag)];
    return [before, button(labelOf(declared, value), () => reveal(control), { class: "link", title: flag })];
  });
  return [...parts, text.slice(mentions.at(-1)?.end ?? 0)];
}

/** An error as one paragraph. */
export function errorText(error: Error): ComponentChild {
  if (!isInputError(error)) return error.message;
  const { cause, remedy } = phrasesOf(error);
  return [withLinks(cause), " ", withLinks(remedy)];
}

function notice(kind: string, title: string, said: Parameters<typeof phrasesOf>[0], otherFile = false): ComponentChild {
  const phrases = phrasesOf(said);
  const [cause, cure] = [phrases.cause, phrases.remedy].map((phrase) => withLinks(phrase, otherFile));
  const unlinked = cure.some((part) => isValidElement(part) && part.type === "code");
  return h(
    "div",
    { class: `notice ${kind}`, role: kind === "error" ? "alert" : undefined },
    h("b", null, title),
    h(
      "div",
      null,
      h("p", null, cause),
      said.remedy && h("p", { class: "remedy" }, cure, unlinked && " (Options with two dashes need the command line.)"),
    ),
  );
}

export function errorNotice(error: Error | undefined, { otherFile }: { otherFile?: boolean } = {}): ComponentChild {
  if (!error) return null;
  if (isInputError(error)) return notice("error", "Problem", error, otherFile);
  const remedy = "This is a fault of the program, or a lack of memory. Reload the page to start again.";
  return notice("error", "Fault", { message: error.message, remedy });
}

const TITLES = { warning: "Warning", note: "Note", ok: "✓" };

export const checkNotices = (
  checks: readonly Check[],
  severities: readonly Check["severity"][] = ["warning", "note"],
): ComponentChild =>
  severities.flatMap((severity) =>
    checks.filter((check) => check.severity === severity).map((check) => notice(severity, TITLES[severity], check)),
  );
