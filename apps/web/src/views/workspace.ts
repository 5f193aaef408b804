import { Fragment, h, type ComponentChild, type JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { save } from "../save";
import { holdsFit, useArrivals, type Inbox } from "../state/arrivals";
import type { Engine } from "../state/engine";
import { useForm, type Form, type Opened } from "../state/form";
import { useResults, type Results } from "../state/results";
import { useTask } from "../state/task";
import { button, filesButton, hint } from "./controls";
import { DataSection } from "./data";
import { modelSection } from "./model";
import { errorNotice, errorText } from "./notices";
import { PriorSection } from "./prior";
import { progressBar } from "./progress";
import { QuestionDialog } from "./question";
import { ResultSection } from "./result";

interface Props {
  readonly engine: Engine;
  readonly opened: Opened;
  readonly inbox: Inbox;
}

/** All that follows from one file. */
export function Workspace({ engine, opened, inbox }: Props): JSX.Element {
  const { file, note, boundary } = opened;
  const [warming, results] = [useTask(), useResults(engine, { boundary })];
  const form = useForm(engine, opened, (saved) => results.show({ ...saved, origin: file, quick: false }));
  const { question, news, settle } = useArrivals(engine, inbox, form, results);
  const [title, outcome] = [useRef<HTMLHeadingElement>(null), useRef<HTMLDivElement>(null)];
  const [{ table, analysis }, { result, fitting }] = [form, results];
  const saved = result?.origin instanceof File;
  const started = Boolean(result ?? fitting.progress ?? fitting.error ?? fitting.cancelled);
  const ready = form.inspection !== undefined;
  const atStake = holdsFit(results);

  useEffect(() => {
    if (!atStake) return undefined;
    // This makes the browser ask before a reload, or before the tab closes.
    const ask = (event: Event): void => event.preventDefault();
    addEventListener("beforeunload", ask);
    return () => removeEventListener("beforeunload", ask);
  }, [atStake]);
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
    // Enter in an input starts the first fit, but only the button replaces one.
    if (!(atStake && document.activeElement instanceof HTMLInputElement)) fit();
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
        boundary && button("Download its boundary", () => save(boundary)),
        filesButton("Open another file", ([first, ...others]) => {
          inbox.add([first], "other");
          inbox.add(others);
        }),
      ),
    ),
    note && hint(note),
    question && h(QuestionDialog, { key: question.title, question, settle }),
    news && h("p", { key: news, class: "news", role: "status" }, news),
    progressBar(form.reading, "Reading"),
    !saved &&
      h(
        "form",
        { onSubmit },
        h(DataSection, { form }),
        table && [modelSection(table, form, inbox), h(PriorSection, { form }), submitBar(form)],
      ),
    h(
      "div",
      { ref: outcome, tabIndex: -1, class: started ? "outcome started" : "outcome" },
      progressBar(fitting, result ? "Refining" : "Fitting", { floating: true }),
      fitting.progress && !result && h("div", { class: "placeholder" }, "Fitting. A first map will appear here."),
      refitBanner(results, result !== undefined && !saved && result.origin !== analysis, fit),
      errorNotice(fitting.error),
      result && h(ResultSection, { engine, results, result, inbox }),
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
      : hint(["This fits the model, checks it, and maps ", h("b", null, analysis.choices.value), "."]),
  );
}

function refitBanner({ result, earlier, fitting, show }: Results, stale: boolean, fit: () => void): ComponentChild {
  const reasons = [
    fitting.cancelled && `The fit was cancelled${result ? ", so this is only the quick answer" : ""}. `,
    stale && "The settings above are not those of this fit. ",
  ];
  return [
    reasons.some(Boolean) &&
      h("p", { class: "banner", role: "status" }, reasons, button("Fit again", fit, { class: "link" })),
    earlier &&
      hint(["The fit before this one is kept. ", button("Go back to it", () => show(earlier), { class: "link" })]),
  ];
}
