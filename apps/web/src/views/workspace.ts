import { Fragment, h, type ComponentChild, type JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { save } from "../save";
import type { Engine } from "../state/engine";
import { useForm, type Form } from "../state/form";
import { useResults, type Results } from "../state/results";
import { useTask } from "../state/task";
import { button, fileButton, hint } from "./controls";
import { DataSection } from "./data";
import { modelSection } from "./model";
import { errorNotice, errorText } from "./notices";
import { PriorSection } from "./prior";
import { progressBar } from "./progress";
import { ResultSection } from "./result";

interface Props {
  readonly engine: Engine;
  readonly id: number;
  readonly file: File;
  /** What the example is. A user's file has none. */
  readonly note?: string;
  onOpen(file: File): void;
}

/** All that follows from one file. */
export function Workspace({ engine, id, file, note, onOpen }: Props): JSX.Element {
  const [warming, results] = [useTask(), useResults(engine)];
  const form = useForm(engine, { id, file }, (saved) => results.show({ ...saved, origin: file, quick: false }));
  const [title, outcome] = [useRef<HTMLHeadingElement>(null), useRef<HTMLDivElement>(null)];
  const [{ table, analysis }, { result, fitting }] = [form, results];
  const saved = result?.origin instanceof File;
  const started = Boolean(result ?? fitting.progress ?? fitting.error ?? fitting.cancelled);
  const ready = form.inspection !== undefined;

  useEffect(() => title.current?.focus(), []);
  useEffect(() => {
    if (ready && !started) warming.start("Warming up", ({ signal }) => engine.call("warmUp", null, { signal }));
  }, [ready]);

  function fit(): void {
    warming.reset();
    results.fit(analysis);
    requestAnimationFrame(() => {
      outcome.current?.focus({ preventScroll: true });
      outcome.current?.scrollIntoView();
    });
  }
  function onSubmit(event: Event): void {
    event.preventDefault();
    fit();
  }

  return h(
    Fragment,
    null,
    h(
      "div",
      { class: "file-bar" },
      h("h1", { ref: title, tabIndex: -1 }, file.name),
      h(
        "div",
        { class: "row" },
        note && button("Download it", () => save(file)),
        fileButton("Open another file", onOpen),
      ),
    ),
    note && hint(note),
    progressBar(form.reading, "Reading"),
    !saved &&
      h(
        "form",
        { onSubmit },
        h(DataSection, { form }),
        table && [modelSection(table, form), h(PriorSection, { form }), submitBar(form)],
      ),
    h(
      "div",
      { ref: outcome, tabIndex: -1, class: started ? "outcome started" : "outcome" },
      progressBar(fitting, result ? "Refining" : "Fitting", { floating: true }),
      fitting.progress && !result && h("div", { class: "placeholder" }, "Fitting. A first map will appear here."),
      refitBanner(results, result !== undefined && !saved && result.origin !== analysis, fit),
      errorNotice(fitting.error),
      result && h(ResultSection, { engine, results, result }),
    ),
  );
}

function submitBar({ analysis, refusal }: Form): ComponentChild {
  return h(
    "div",
    { class: "submit" },
    h("button", { type: "submit", class: "primary large" }, "Fit"),
    refusal
      ? h("p", { class: "hint trouble" }, errorText(refusal))
      : hint(["A quick map of ", h("b", null, analysis.choices.value), " comes first, and is then refined."]),
  );
}

function refitBanner({ result, fitting }: Results, stale: boolean, fit: () => void): ComponentChild {
  const reasons = [
    fitting.cancelled && `The fit was cancelled${result ? ", so this is only the quick answer" : ""}. `,
    stale && "The settings have changed since this fit. ",
  ];
  return (
    reasons.some(Boolean) &&
    h("p", { class: "banner", role: "status" }, reasons, button("Fit again", fit, { class: "link" }))
  );
}
