import { isInputError, phrasesOf, type Check, type Phrase } from "@anisofield/core";
import { h, isValidElement, type ComponentChild } from "preact";
import { isPredictionOption, MAP_LABELS, pageOption, type PageOption } from "../declarations";
import { button, idOf } from "./controls";

function reveal(id: string): void {
  const control = document.getElementById(id);
  control?.closest("details")?.setAttribute("open", "");
  control?.scrollIntoView({ block: "center" });
  control?.focus({ preventScroll: true });
}

type Label = Pick<PageOption, "choices"> & { readonly label: string };

function labelOf({ label, choices = {} }: Label, value?: string | false): string {
  if (value === undefined) return label;
  if (value === false) return `${label}: off`;
  // A choice's label may go on to explain it, after a colon or a comma.
  return `${label}: ${Object.hasOwn(choices, value) ? choices[value].split(/[:,]/)[0] : value}`;
}

/** Whose message it is. A fit and a map have options of the same name, such as draws, each with its own control. */
export type Speaker = "fit" | "map" | "total";

function controlOf(name: string, speaker: Speaker): (Label & { id: string }) | undefined {
  // The map's draws have no say in a total.
  if (speaker === "total" && name === "draws") return undefined;
  if (speaker !== "fit" && isPredictionOption(name)) {
    const label = Object.entries(MAP_LABELS).find(([each]) => each === name)?.[1];
    return label && { id: idOf(`map-${name}`), label };
  }
  const declared = pageOption(name);
  if (!declared || !document.getElementById(idOf(name))) return undefined;
  return { id: idOf(name), label: declared.page.label, choices: declared.choices };
}

/** An option that has a control on show becomes a link to it, under its label. Any other keeps its flag. */
function withLinks({ text, mentions }: Phrase, speaker: Speaker = "fit"): ComponentChild[] {
  const parts = mentions.flatMap(({ name, value, start, end }, k) => {
    const [before, flag] = [text.slice(mentions[k - 1]?.end ?? 0, start), text.slice(start, end)];
    const control = controlOf(name, speaker);
    if (!control) return [before, h("code", null, flag)];
    return [before, button(labelOf(control, value), () => reveal(control.id), { class: "link", title: flag })];
  });
  return [...parts, text.slice(mentions.at(-1)?.end ?? 0)];
}

/** An error as one paragraph. */
export function errorText(error: Error): ComponentChild {
  if (!isInputError(error)) return error.message;
  const { cause, remedy } = phrasesOf(error);
  return [withLinks(cause), " ", withLinks(remedy)];
}

function notice(kind: string, title: string, said: Parameters<typeof phrasesOf>[0], speaker?: Speaker): ComponentChild {
  const phrases = phrasesOf(said);
  const [cause, cure] = [phrases.cause, phrases.remedy].map((phrase) => withLinks(phrase, speaker));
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

export function errorNotice(error: Error | undefined, speaker?: Speaker): ComponentChild {
  if (!error) return null;
  if (isInputError(error)) return notice("error", "Problem", error, speaker);
  const remedy = "This is a fault of the program, or a lack of memory. Reload the page to start again.";
  return notice("error", "Fault", { message: error.message, remedy });
}

const TITLES = { warning: "Warning", note: "Note", ok: "✓" };

export const checkNotices = (
  checks: readonly Check[],
  severities: readonly Check["severity"][] = ["warning", "note"],
  speaker?: Speaker,
): ComponentChild =>
  severities.flatMap((severity) =>
    checks
      .filter((check) => check.severity === severity)
      .map((check) => notice(severity, TITLES[severity], check, speaker)),
  );
